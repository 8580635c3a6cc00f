import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const COMMANDS = ['bulc-auth', 'bulc-lic'];

/** One CommonJS file per command, as Node's single executables need. `server` is embedded, or null for development. */
export async function bundleCli(folder, server) {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  await build({
    absWorkingDir: root,
    entryPoints: COMMANDS.map((name) => `apps/cli/${name}.ts`),
    outdir: folder,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'cjs',
    // As require(): starting the ES module loader would cost more than all that `verify` does.
    supported: { 'dynamic-import': false },
    conditions: ['source'],
    define: { BULC_BUILD: JSON.stringify({ version, server }) },
    banner: { js: '#!/usr/bin/env node' },
    logLevel: 'warning',
  });
  const files = COMMANDS.map((name) => join(folder, `${name}.cjs`));
  for (const file of files) chmodSync(file, 0o755);
  return files;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundleCli(join(root, 'dist/cli'), null);
