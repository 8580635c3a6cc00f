import { applyDecorators, type ArgumentsHost, Catch, type ExceptionFilter, UseFilters } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { Log, Public, statusOf } from '#platform';
import { DomainError, RateLimited } from '#platform/domain';
import { sendPage } from './layout.js';
import { noticePage } from './pages.js';
import { problemText, TEXTS } from './texts.js';
import { languageOf } from './visit.js';

/** A 401 would need a WWW-Authenticate challenge, which means nothing on a form. */
export function pageStatusOf({ kind }: DomainError): number {
  return kind === 'unauthenticated' ? 400 : statusOf(kind);
}

@Catch()
class ProblemPageFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const language = languageOf(host.switchToHttp().getRequest<Request>());
    const known = error instanceof DomainError;
    if (!known) this.log.error('request failed', error);
    if (error instanceof RateLimited) response.set('Retry-After', String(error.retryAfterSeconds));
    const problem = problemText(TEXTS[language], known ? error.code : 'INTERNAL_ERROR');
    sendPage(
      response,
      known ? pageStatusOf(error) : 500,
      language,
      noticePage(TEXTS[language].problemTitle),
      problem,
    );
  }
}

/** A public route for a person in a browser: whatever goes wrong, they get a page. */
export function ServesPage(summary: string): MethodDecorator {
  const page = { content: { 'text/html': { schema: { type: 'string' } } } };
  return applyDecorators(
    Public(),
    UseFilters(ProblemPageFilter),
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'A page', ...page }),
    ApiResponse({ status: '3XX', description: 'A redirect' }),
    ApiResponse({ status: 'default', description: 'A page that explains the problem', ...page }),
  );
}
