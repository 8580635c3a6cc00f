import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { DELEGABLE_PERMISSIONS } from '../domain/index.js';

/** The document is made when it is first asked for. */
export function serveOpenApi(app: INestApplication): void {
  let document: OpenAPIObject | undefined;
  SwaggerModule.setup('docs', app, () => (document ??= openApiOf(app)), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'BulC Licensing API',
  });
}

export function openApiOf(app: INestApplication): OpenAPIObject {
  const outline = new DocumentBuilder()
    .setTitle('BulC Licensing')
    .setDescription('Amounts are integer minor units beside a currency. Times are ISO 8601 in UTC.')
    .setVersion('1')
    .addBearerAuth()
    .addApiKey({ type: 'apiKey', in: 'header', name: 'x-api-key' }, 'apiKey')
    .build();
  const document = SwaggerModule.createDocument(app, outline, {
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
  });
  for (const path of Object.values(document.paths)) {
    for (const operation of Object.values(path) as Record<string, unknown>[]) {
      const access = operation['x-access'];
      const takesKey = DELEGABLE_PERMISSIONS.some((permission) => permission === access);
      operation.security = access === 'public' ? [] : [{ bearer: [] }, ...(takesKey ? [{ apiKey: [] }] : [])];
    }
  }
  return document;
}
