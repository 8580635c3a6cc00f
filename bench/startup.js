// The start-up time of `bulc-lic verify` beside that of bare Node, in alternating runs. See docs/performance.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { bundleCli } from '../scripts/bundle-cli.js';
import { judge, median } from './support/rounds.js';

const ISSUER = 'https://licensing.example.com';

function time(folder, args) {
  const started = performance.now();
  const { status, stdout } = spawnSync(process.execPath, args, {
    env: { BULC_HOME: folder },
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${args.join(' ')} exited with ${status}: ${stdout}`);
  return { ms: performance.now() - started, stdout };
}

export async function run({ rounds = 61 }) {
  const folder = mkdtempSync(join(tmpdir(), 'bulc-startup-'));
  const [empty, session] = [join(folder, 'empty.cjs'), join(folder, 'session.json')];
  try {
    const { publicKey, privateKey } = await generateKeyPair('RS256');
    const keys = { keys: [{ ...(await exportJWK(publicKey)), kid: 'bench' }] };
    const [, command] = await bundleCli(folder, { url: ISSUER, issuer: ISSUER, keys });
    const dfp = JSON.parse(time(folder, [command, 'device-id']).stdout).deviceFingerprint;
    const sessionToken = await new SignJWT({ iss: ISSUER, aud: 'BULC', sub: 'licence', dfp, ent: ['core'] })
      .setProtectedHeader({ alg: 'RS256', kid: 'bench' })
      .setIssuedAt()
      .setExpirationTime('15m')
      .sign(privateKey);
    writeFileSync(session, JSON.stringify({ schemaVersion: '2', sessionToken }));
    writeFileSync(empty, '');

    const runs = Array.from({ length: rounds }, () => [
      time(folder, [empty]).ms,
      time(folder, [command, 'verify', '--product', 'BULC', '--out', session]).ms,
    ]);
    const [bare, verify] = [0, 1].map((column) => median(runs.map((run) => run[column])));
    console.log(`Bare Node ${bare.toFixed(1)} ms, bulc-lic verify ${verify.toFixed(1)} ms`);
    judge('bulc-lic verify against bare Node', [verify / bare], { atMost: 2 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
