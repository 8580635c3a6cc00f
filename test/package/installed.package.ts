import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { removeDataFolder } from '../../dist/apps/sandbox/data-folder.js';
import { vacantPort } from '../../dist/apps/sandbox/ports.js';
import { Client, ok } from '../support/client.js';
import { launch } from '../support/command.js';
import { Desktop } from '../support/desktop.js';
import { until } from '../support/until.js';
import { World } from '../support/world.js';

const FROM_GIT = process.env.INSTALL_FROM === 'git';
const project = mkdtempSync(join(tmpdir(), 'bulc-vendor-'));
const bin = (name) => join(project, 'node_modules/.bin', name);
/** What a shell has, without what `npm run` adds about this checkout. */
const shell = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_local)|^NODE_ENV$/i.test(name),
  ),
);
let sandbox, info;

async function run(program, args, cwd = project) {
  const { code, stdout, stderr } = await launch(program, args, shell, { cwd }).finished;
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

async function source() {
  if (FROM_GIT) return `git+${pathToFileURL(resolve('.'))}`;
  await run('npm', ['pack', '--silent', '--pack-destination', project], '.');
  return `./${readdirSync(project).find((name) => name.endsWith('.tgz'))}`;
}

beforeAll(async () => {
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  // A git URL is built by a script. A tarball needs none, and some package managers run none.
  const scripts = FROM_GIT ? [] : ['--ignore-scripts'];
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...scripts, await source()]);
  const ports = { PORT: String(await vacantPort()), BULC_SANDBOX_PORT: String(await vacantPort()) };
  sandbox = launch(bin('bulc-server'), ['sandbox'], ports, { cwd: project });
  await until(() => sandbox.stdout.includes('Ctrl-C') || sandbox.code !== undefined);
  expect(sandbox.stderr).toBe('');
  info = await (await fetch(`http://127.0.0.1:${ports.BULC_SANDBOX_PORT}/info`)).json();
}, 900_000);

afterAll(async () => {
  sandbox?.child.kill('SIGTERM');
  await sandbox?.finished;
  await removeDataFolder(join(project, '.bulc'));
  rmSync(project, { recursive: true });
});

async function installedWorld() {
  const stranger = new Client(info.serverUrl, undefined);
  const admin = stranger.as(await ok(stranger.post('/auth/login', info.admin)));
  const controls = new Client(info.sandboxUrl, undefined);
  return Object.assign(new World(), { stranger, admin, controls, sandbox: { info }, dataFolder: project });
}

describe(`installed from ${FROM_GIT ? 'a git URL' : 'npm pack'}`, () => {
  it("runs the README's walk-through from sign-up to a session token, and prints its invoice", async () => {
    const [, script] = /## Your first licence[^]*?```sh\n([^]*?)```/.exec(readFileSync('README.md', 'utf8'));
    const local = script
      .replace('http://127.0.0.1:3000', info.serverUrl)
      .replace('http://127.0.0.1:3001', info.sandboxUrl);

    expect(await run('bash', ['-e', '-c', local])).toMatch(/"PAID"\n"eyJ[\w-]+\.[\w-]+\.[\w-]+"\n$/);
    const { admin } = await installedWorld();
    const [{ id }] = (await ok(admin.get('/admin/invoices'))).items;
    expect(await ok(admin.get(`/admin/invoices/${id}/pdf`))).toMatch(/^%PDF/);
  });

  it('serves the console and the API reference with all their files', async () => {
    for (const page of ['/', '/docs/']) {
      const text = await (await fetch(info.serverUrl + page)).text();
      const files = [...text.matchAll(/(?:src|href)=["'](\.?\/[^"']+)/g)].map(
        ([, path]) => new URL(path, info.serverUrl + page),
      );

      expect(files.length).toBeGreaterThan(1);
      for (const url of files) expect([url.pathname, (await fetch(url)).status]).toEqual([url.pathname, 200]);
    }
  });

  it("has the operator's commands", async () => {
    const settings = {
      DATABASE_URL: info.databaseUrl,
      BULC_SECRET: readFileSync(join(project, '.bulc/secret'), 'utf8'),
    };
    const command = (...args) => launch(bin('bulc-server'), args, settings).finished;

    expect(await command('keys', 'export', '--pem')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('PUBLIC KEY'),
    });
    expect((await command('doctor')).stdout).toMatch(/^FAIL settings[^]*^ok +database[^]*^ok +keys/m);
  });

  it('has desktop commands that sign in, validate and verify', async () => {
    const desktop = await Desktop.licensed(await installedWorld(), {}, {}, bin);

    expect([await desktop.outcome('validate'), await desktop.outcome('verify')]).toEqual(['0', '0']);
  });

  it('has a client library whose types check, and that verifies a token', async () => {
    const { validate, plan } = await (await installedWorld()).licensed();
    const { sessionToken } = await ok(validate('pc'));
    writeFileSync(
      join(project, 'app.ts'),
      `import { readPublicKeys, verifyToken } from 'bulc-licensing/client';
       import * as forExpress from 'bulc-licensing/client/express';
       import * as forNest from 'bulc-licensing/client/nest';
       const keys = readPublicKeys(await (await fetch('${info.serverUrl}/.well-known/license-keys.json')).text());
       const expected = { keys, issuer: '${info.serverUrl}', productCode: '${plan.product.code}', deviceFingerprint: 'pc' };
       // @ts-expect-error It would pass if the types were missing.
       const wrong = () => verifyToken('', 'no such kind', expected);
       const result = verifyToken('${sessionToken}', 'session', expected);
       console.log('claims' in result && result.claims.ent.join(), Object.keys({ ...forExpress, ...forNest }).length > 1);`,
    );
    // An application brings Node's and Express's types itself.
    const compilerOptions = {
      ...{ strict: true, module: 'nodenext', target: 'es2023', skipLibCheck: true, types: ['node'] },
      typeRoots: [resolve('node_modules/@types')],
    };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['app.ts'] }));
    await run(resolve('node_modules/.bin/tsc'), []);

    expect(await run(process.execPath, ['app.js'])).toBe('core true\n');
  });
});
