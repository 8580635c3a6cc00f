import { applyDecorators, type ArgumentsHost, Catch, UseFilters } from '@nestjs/common';
import { ApiResponse } from '@nestjs/swagger';
import type { Response } from 'express';
import { ErrorFilter, Int, Log, Text } from '#platform';
import { DomainError } from '#platform/domain';
import { ServiceOutcomeView } from './saas.views.js';

class UnauthorizedView {
  @Int() statusCode!: number;
  @Text() message!: string;
}

@Catch(DomainError)
class SaasErrorFilter extends ErrorFilter {
  // eslint-disable-next-line @typescript-eslint/no-useless-constructor -- Nest reads what to inject from it.
  constructor(log: Log) {
    super(log);
  }

  override catch(error: DomainError, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (error.kind === 'unauthenticated')
      response
        .status(401)
        .set('WWW-Authenticate', 'Bearer')
        .json({ statusCode: 401, message: 'Unauthorized' });
    else if (error.kind === 'not-found')
      response.status(404).json({ success: false, message: error.message });
    else super.catch(error, host);
  }
}

/** The SaaS format fixes the bodies of 401 and 404. Other errors are as on any route. */
export function SaasErrors(): MethodDecorator {
  return applyDecorators(
    UseFilters(SaasErrorFilter),
    ApiResponse({ status: 401, description: 'No valid token or key', type: UnauthorizedView }),
    ApiResponse({ status: 404, description: 'No such user or service', type: ServiceOutcomeView }),
  );
}
