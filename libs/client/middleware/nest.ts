import type { IncomingMessage, ServerResponse } from 'node:http';
import { type CanActivate, createParamDecorator, type ExecutionContext, HttpException } from '@nestjs/common';
import { type AccessGate, accessOf } from './access-gate.js';
import { AccessRefused } from './access-refused.js';
import type { Requirement } from './types.js';

export { AccessGate, type AccessGateOptions } from './access-gate.js';
export type * from './types.js';

/** For `@UseGuards`, on Nest's Express adapter. */
export class SubscriptionGuard<Request extends IncomingMessage = IncomingMessage> implements CanActivate {
  constructor(
    private readonly gate: AccessGate,
    private readonly needs: Requirement<Request> = {},
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const http = context.switchToHttp();
    try {
      await this.gate.admit(http.getRequest<Request>(), this.needs);
      return true;
    } catch (error) {
      if (!(error instanceof AccessRefused)) throw error;
      http.getResponse<ServerResponse>().setHeaders(new Headers(error.headers));
      throw new HttpException(error.body, error.status, { cause: error.cause });
    }
  }
}

/** The user and the licence, on a route with a `SubscriptionGuard`. */
export const CurrentAccess = createParamDecorator((_data: unknown, context: ExecutionContext) =>
  accessOf(context.switchToHttp().getRequest<IncomingMessage>()),
);
