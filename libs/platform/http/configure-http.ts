import type { NestExpressApplication } from '@nestjs/platform-express';
import type { RequestHandler } from 'express';
import helmet, { xContentTypeOptions } from 'helmet';
import { Log } from '../log.js';
import { Metrics } from '../metrics/metrics.js';
import { PlatformSettings } from '../settings/platform-settings.js';
import { ErrorFilter } from './error.filter.js';
import { parseBodies } from './bodies.js';
import { serveOpenApi } from './openapi.js';
import { trackRequests } from './track-requests.js';
import { RequestPipe } from './validation.js';

const READABLE_HEADERS = ['Content-Disposition', 'Retry-After', 'X-Request-Id'];

export function configureHttp(app: NestExpressApplication): void {
  const log = app.get(Log);
  const { trustedProxies, allowedOrigins } = app.get(PlatformSettings);
  app.set('trust proxy', trustedProxies);
  app.set('etag', false);
  app.disable('x-powered-by');
  app.use(trackRequests(log, app.get(Metrics)));
  app.use(securityHeaders());
  if (allowedOrigins.length > 0)
    app.enableCors({
      origin: allowedOrigins,
      credentials: true,
      exposedHeaders: READABLE_HEADERS,
      maxAge: 600,
    });
  app.use(parseBodies());
  app.useGlobalPipes(new RequestPipe());
  app.useGlobalFilters(new ErrorFilter(log));
  serveOpenApi(app);
}

/** Pages get all of helmet's headers. JSON is never rendered, so it needs only the one that keeps it JSON. */
function securityHeaders(): RequestHandler {
  // TLS ends at the operator's proxy; upgrading requests here would break pages over plain HTTP.
  const forPages = helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } });
  const forJson = xContentTypeOptions();
  return (request, response, next) =>
    (request.url.startsWith('/api/') ? forJson : forPages)(request, response, next);
}
