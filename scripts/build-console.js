// Generates the console's API client from the built server's OpenAPI document, then bundles the console.
import { mkdirSync, writeFileSync } from 'node:fs';
import { generateSource } from 'oazapfts';
import { build } from 'vite';
import { builtOpenApi } from './built-openapi.js';

const document = await builtOpenApi();
// The console's transport throws every error, and the generator cannot read a status such as 4XX.
for (const { responses } of Object.values(document.paths).flatMap(Object.values)) {
  for (const status of Object.keys(responses)) if (!/^2\d\d$/.test(status)) delete responses[status];
}
const client = await generateSource(document, { optimistic: true, useUnknown: true });
mkdirSync('build/console', { recursive: true });
writeFileSync('build/console/api.ts', client);

await build({ configFile: 'apps/console/vite.config.js' });
