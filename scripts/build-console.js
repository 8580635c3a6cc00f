// Generates the console's API client from the built server's OpenAPI document, then bundles the console.
import { mkdirSync, writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import { generateSource } from 'oazapfts';
import { build } from 'vite';
import { openApiOf } from '#platform';
import { AppModule } from '../dist/apps/server/app.module.js';

// A preview knows every route, and neither makes a provider nor connects to anything.
const module = AppModule.with({ database: { url: 'postgres://unused' } });
const app = await NestFactory.create(module, { preview: true, logger: false, abortOnError: false });
const document = openApiOf(app);
// The console's transport throws every error, and the generator cannot read a status such as 4XX.
for (const { responses } of Object.values(document.paths).flatMap(Object.values)) {
  for (const status of Object.keys(responses)) if (!/^2\d\d$/.test(status)) delete responses[status];
}
const client = await generateSource(document, { optimistic: true, useUnknown: true });
mkdirSync('build/console', { recursive: true });
writeFileSync('build/console/api.ts', client);

await build({ configFile: 'apps/console/vite.config.js' });
