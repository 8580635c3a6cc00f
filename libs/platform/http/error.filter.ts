import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { Response } from 'express';
import { asOutage } from '../database/outages.js';
import { DomainError, type ErrorKind, RateLimited } from '../domain/index.js';
import { Log } from '../log.js';
import { Field } from './field.js';
import { Instant, Text } from './fields.js';

const STATUS_OF_KIND: Record<ErrorKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  declined: 402,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  'too-large': 413,
  'rate-limited': 429,
  upstream: 502,
  unavailable: 503,
};

export function statusOf(kind: ErrorKind): number {
  return STATUS_OF_KIND[kind];
}

/** The refusal that `error` is or stands for, with the header that says when to try again. A fault is logged. */
export function refusalOf(error: unknown, response: Response, log: Log): DomainError | undefined {
  if (error instanceof RateLimited) response.set('Retry-After', String(error.retryAfterSeconds));
  if (error instanceof DomainError) return error;
  const outage = asOutage(error);
  if (outage) {
    log.warn('the database is away or too slow', { cause: (error as Error).message });
    response.set('Retry-After', '2');
  } else log.error('request failed', error);
  return outage;
}

const details = {
  schema: { oneOf: [{ type: 'array', items: { type: 'object' } }, { type: 'object' }] },
  expectation: 'an object or a list',
  accepts: (value: unknown): boolean => typeof value === 'object',
};

export class ErrorView {
  @Text({ example: 'VALIDATION_ERROR' }) error!: string;
  @Text() message!: string;
  @Instant() timestamp!: Date;
  @Field(details, { optional: true, description: 'For VALIDATION_ERROR, a list of {field, message}' })
  details?: object;
}

@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const { status, ...body } = this.describe(error, response);
    if (status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.status(status).json({ ...body, timestamp: new Date() } satisfies ErrorView);
  }

  private describe(error: unknown, response: Response): Omit<ErrorView, 'timestamp'> & { status: number } {
    if (error instanceof HttpException) {
      const status = error.getStatus();
      const code = (STATUS_CODES[status] ?? 'Error').toUpperCase().replaceAll(' ', '_');
      return { status, error: status === 400 ? 'VALIDATION_ERROR' : code, message: error.message };
    }
    const refusal = refusalOf(error, response, this.log);
    if (refusal)
      return {
        status: statusOf(refusal.kind),
        error: refusal.code,
        message: refusal.message,
        details: refusal.details,
      };
    const message = 'The server could not finish this request. Its log has the cause under the X-Request-Id.';
    return { status: 500, error: 'INTERNAL_ERROR', message };
  }
}
