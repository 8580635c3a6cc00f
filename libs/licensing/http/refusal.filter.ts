import {
  applyDecorators,
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  type Type,
  UseFilters,
} from '@nestjs/common';
import { ApiExtraModels, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import type { Response } from 'express';
import { Answers, Clock, ErrorView, statusOf } from '#platform';
import { Products } from '../application/products.js';
import { Refusal } from '../domain/refusal.js';
import { occupantView, RefusalView, VerdictView } from './verdict.views.js';

@Catch(Refusal)
class RefusalFilter implements ExceptionFilter {
  constructor(
    private readonly products: Products,
    private readonly clock: Clock,
  ) {}

  async catch({ kind, code, message, occupants }: Refusal, host: ArgumentsHost): Promise<void> {
    const serverTime = this.clock.realNow();
    const view: RefusalView = { valid: false, errorCode: code, errorMessage: message, serverTime };
    if (occupants) {
      // Nobody awaits a filter, so a failure here would end the process.
      const nameOf = await this.products
        .names(occupants.map(({ productId }) => productId))
        .catch(() => () => '');
      view.resolution = 'USER_ACTION_REQUIRED';
      view.actionRequired = 'KICK_REQUIRED';
      view.activeSessions = occupants.map((occupant) => occupantView(occupant, nameOf(occupant.productId)));
    }
    host.switchToHttp().getResponse<Response>().status(statusOf(kind)).json(view);
  }
}

/** For routes that answer yes or no: there a refusal is a verdict, not an ordinary error. */
export function AnswersVerdict(summary: string, view: Type<object> = VerdictView): MethodDecorator {
  const schema = { oneOf: [{ $ref: getSchemaPath(RefusalView) }, { $ref: getSchemaPath(ErrorView) }] };
  return applyDecorators(
    Answers(200, view, summary),
    UseFilters(RefusalFilter),
    ApiExtraModels(RefusalView),
    ApiResponse({ status: '4XX', description: 'A refusal, or an error in the request', schema }),
  );
}
