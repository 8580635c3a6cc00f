// Installs and builds whatever is out of date, so that the npm scripts work on a fresh clone.
// It runs before any dependency exists and may use only Node's own modules.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILD_STAMP = 'dist/.sources';

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const marker = 'node_modules/.package-lock.json';
  if (!existsSync(marker)) return false;
  const installed = JSON.parse(readFileSync(marker, 'utf8')).packages;
  const wanted = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  return Object.entries(wanted).every(
    ([path, entry]) =>
      path === '' || entry.optional || entry.devOptional || installed[path]?.version === entry.version,
  );
}

function sourcesDigest() {
  const sources = ['apps', 'libs', 'migrations', 'scripts']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => !path.endsWith('.spec.ts') && statSync(path).isFile());
  const hash = createHash('sha256');
  for (const path of [
    ...sources.sort(),
    'package.json',
    'package-lock.json',
    'tsconfig.json',
    'tsconfig.build.json',
    'tsconfig.emit.json',
  ]) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest('hex');
}

// As the `prepare` step of an installation, which has installed all that it was asked to.
const isInstalling = ['ci', 'install'].includes(process.env.npm_command);
if (isInstalling && !existsSync('node_modules/typescript')) process.exit(0);

if (!isInstalling && !isInstalled()) {
  console.error('Installing dependencies…');
  npm('ci --include=dev --prefer-offline --no-audit --no-fund --loglevel=error');
}

const digest = sourcesDigest();
if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== digest) {
  console.error('Building…');
  npm('run --silent build');
  chmodSync('dist/apps/server/main.js', 0o755);
  writeFileSync(BUILD_STAMP, digest);
}
