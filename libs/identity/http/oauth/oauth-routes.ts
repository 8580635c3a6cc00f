import {
  applyDecorators,
  type ArgumentsHost,
  Catch,
  type ExceptionFilter,
  type Type,
  UseFilters,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiResponse } from '@nestjs/swagger';
import OAuth2Server from '@node-oauth/oauth2-server';
import type { Response } from 'express';
import { Answers, Log, Public, refusalOf } from '#platform';
import { OAuthErrorView } from './oauth.dto.js';

@Catch(OAuth2Server.OAuthError)
class OAuthErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(error: OAuth2Server.OAuthError & { inner?: unknown }, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const ours = error.code >= 500;
    const isOutage = ours && refusalOf(error.inner ?? error, response, this.log)?.kind === 'unavailable';
    if (error.code === 401 && response.req.headers.authorization)
      response.set('WWW-Authenticate', 'Basic realm="oauth"');
    response.status(isOutage ? 503 : error.code).json({
      error: isOutage ? 'temporarily_unavailable' : error.name,
      error_description: ours ? undefined : error.message,
    } satisfies OAuthErrorView);
  }
}

/** An endpoint that takes a form and reports errors as RFC 6749 says. */
export function OAuthEndpoint(
  form: Type<object>,
  view: Type<object> | null,
  summary: string,
): MethodDecorator {
  return applyDecorators(
    Answers(200, view, summary),
    Public(),
    UseFilters(OAuthErrorFilter),
    ApiConsumes('application/x-www-form-urlencoded'),
    ApiBody({ type: form }),
    ApiResponse({ status: '4XX', description: 'An OAuth error', type: OAuthErrorView }),
    ApiResponse({ status: '5XX', description: 'The server cannot answer now', type: OAuthErrorView }),
  );
}
