import { NestFactory } from '@nestjs/core';
import { openApiOf } from '#platform';
import { AppModule } from '../dist/apps/server/app.module.js';

/** A preview knows every route, and neither makes a provider nor connects to anything. */
export async function builtOpenApi() {
  const module = AppModule.with({ database: { url: 'postgres://unused' } });
  return openApiOf(await NestFactory.create(module, { preview: true, logger: false, abortOnError: false }));
}
