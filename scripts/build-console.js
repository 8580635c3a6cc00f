// Generates the console's API client from the built server's OpenAPI document, then bundles the console.
import { mkdirSync, writeFileSync } from 'node:fs';
import { NestFactory } from '@nestjs/core';
import { generateSource } from 'oazapfts';
import { build } from 'vite';
import { openApiOf } from '#platform';
import { AppModule } from '../dist/apps/server/app.module.js';

// A preview knows every route, and neither makes a provider nor connects to anything.
const app = await NestFactory.create(AppModule, { preview: true, logger: false });
const client = await generateSource(openApiOf(app), { optimistic: true, useUnknown: true });
mkdirSync('build/console', { recursive: true });
writeFileSync('build/console/api.ts', client);

await build({ configFile: 'apps/console/vite.config.js' });
