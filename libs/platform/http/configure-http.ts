import type { NestExpressApplication } from '@nestjs/platform-express';
import helmet from 'helmet';
import { Log } from '../log.js';
import { PlatformSettings } from '../settings/platform-settings.js';
import { ErrorFilter } from './error.filter.js';
import { jsonBody } from './json-body.js';
import { serveOpenApi } from './openapi.js';
import { trackRequests } from './track-requests.js';
import { RequestPipe } from './validation.js';

export function configureHttp(app: NestExpressApplication): void {
  const log = app.get(Log);
  app.set('trust proxy', app.get(PlatformSettings).trustedProxies);
  app.set('etag', false);
  app.disable('x-powered-by');
  app.use(trackRequests(log));
  // TLS ends at the operator's proxy; upgrading requests here would break /docs over plain HTTP.
  app.use(helmet({ contentSecurityPolicy: { directives: { upgradeInsecureRequests: null } } }));
  app.use(jsonBody());
  app.useGlobalPipes(new RequestPipe());
  app.useGlobalFilters(new ErrorFilter(log));
  serveOpenApi(app);
}
