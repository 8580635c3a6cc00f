import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const FOLDER = resolve('build/test');
const HARNESS = resolve('test/support/harness');
const LAUNCHER = join(HARNESS, 'launch-bundle.cjs');
const ENTRY_POINTS = {
  main: 'dist/apps/server/main.js',
  'warm-entry': 'test/support/harness/warm-entry.js',
};

/** Native code, and packages that find their own files at run time. */
const UNBUNDLED = ['@node-rs/argon2', 'pdfkit', 'fontkit', 'swagger-ui-dist', 'pg'];

/** @nestjs/typeorm makes a `require` of its own, which would load a second TypeORM from outside the bundle. */
const withPlainRequire = (path, source) =>
  path.endsWith('typeorm-compat.js')
    ? source.replace('const require = createRequire(import.meta.url);', '')
    : source;

const asInstalled = {
  name: 'as-installed',
  setup(bundler) {
    // Nest and TypeORM name many packages that they can do without.
    bundler.onResolve({ filter: /^[@\w]/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || kind === 'entry-point' || kind === 'import-statement') return undefined;
      const { errors } = await bundler.resolve(path, { kind, resolveDir, pluginData: true });
      return errors.length > 0 ? { external: true } : undefined;
    });
    bundler.onLoad({ filter: /\.[cm]?js$/ }, async ({ path }) => ({
      contents: withPlainRequire(path, await readFile(path, 'utf8'))
        .replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path).href))
        .replace(/(?<!(?:const|let|var) |[.\w])__dirname\b/g, JSON.stringify(dirname(path))),
    }));
  },
};

/**
 * Joins the built server and its packages into one file for each entry point. The tests start it often,
 * and most of a start goes to finding and reading thousands of modules.
 */
export async function bundleServer() {
  const stampFile = join(FOLDER, '.sources');
  const harness = readdirSync(HARNESS).map((name) => readFileSync(join(HARNESS, name)));
  const stamp = FOLDER + readFileSync('dist/.sources') + harness.join();
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) return;

  rmSync(FOLDER, { recursive: true, force: true });
  await build({
    entryPoints: ENTRY_POINTS,
    outdir: FOLDER,
    outExtension: { '.js': '.bundle' },
    minifyWhitespace: true,
    lineLimit: 200,
    // A script that comes from V8's cache cannot use `import()`.
    supported: { 'dynamic-import': false },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    // Node's own choice of files: no "module" builds, and no "source" condition from tsconfig.json.
    conditions: [],
    tsconfigRaw: {},
    // Nest, TypeORM and OpenAPI go by the names of classes.
    keepNames: true,
    external: UNBUNDLED,
    plugins: [asInstalled],
    logLevel: 'error',
  });
  for (const name of Object.keys(ENTRY_POINTS)) copyFileSync(LAUNCHER, join(FOLDER, `${name}.cjs`));
  writeFileSync(stampFile, stamp);
}
