import { applyDecorators, type ArgumentsHost, Catch, type ExceptionFilter, UseFilters } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type DomainError, type Language, LANGUAGES } from '../domain/index.js';
import { Log } from '../log.js';
import { Public } from './access.js';
import { refusalOf, statusOf } from './error.filter.js';
import { html } from './html.js';
import { sendPage } from './layout.js';

type Explain = (language: Language, code: string) => { title: string; problem: string };

/** The one asked for by `lang` or OpenID's `ui_locales`, else the browser's. */
export function languageOf(request: Request): Language {
  const asked = request.query.lang ?? request.query.ui_locales;
  const wanted =
    typeof asked === 'string' ? asked.slice(0, 2).toLowerCase() : request.acceptsLanguages(...LANGUAGES);
  return wanted === 'ko' ? 'ko' : 'en';
}

/** A 401 would need a WWW-Authenticate challenge, which means nothing on a form. */
export function pageStatusOf({ kind }: DomainError): number {
  return kind === 'unauthenticated' ? 400 : statusOf(kind);
}

/** Makes a decorator of public routes for a person in a browser: whatever goes wrong, they get a page. */
export function pageRoutes(explain: Explain): (summary: string) => MethodDecorator {
  @Catch()
  class ProblemPageFilter implements ExceptionFilter {
    constructor(private readonly log: Log) {}

    catch(error: unknown, host: ArgumentsHost): void {
      const response = host.switchToHttp().getResponse<Response>();
      const language = languageOf(response.req);
      const refusal = refusalOf(error, response, this.log);
      const code = refusal && refusal.kind !== 'unavailable' ? refusal.code : 'INTERNAL_ERROR';
      const { title, problem } = explain(language, code);
      sendPage(response, refusal ? pageStatusOf(refusal) : 500, language, { title, body: html`` }, problem);
    }
  }

  const page = { content: { 'text/html': { schema: { type: 'string' } } } };
  return (summary) =>
    applyDecorators(
      Public(),
      UseFilters(ProblemPageFilter),
      ApiOperation({ summary }),
      ApiResponse({ status: 200, description: 'A page', ...page }),
      ApiResponse({ status: '3XX', description: 'A redirect' }),
      ApiResponse({ status: 'default', description: 'A page that explains the problem', ...page }),
    );
}
