import { createPublicKey } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { decodeJwt, decodeProtectedHeader, exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { ok } from '../support/client.js';
import { launch } from '../support/command.js';
import { Desktop, shiftClock } from '../support/desktop.js';
import { deviceCalls, MINUTE, useWorld } from '../support/world.js';

const world = useWorld();
let desktop;
let genuine;
let forger;

const sign = (header, key, changes = {}) =>
  new SignJWT({ ...decodeJwt(genuine.sessionToken), ...changes })
    .setProtectedHeader({ ...decodeProtectedHeader(genuine.sessionToken), ...header })
    .sign(key);

beforeAll(async () => {
  desktop = await Desktop.licensed(world, { allowOfflineDays: 7 });
  const build = [
    'run',
    '--silent',
    'build:cli',
    '--',
    '--server',
    world.sandbox.info.serverUrl,
    '--keys',
    desktop.file('keys.json'),
    '--out',
    desktop.file('bin'),
  ];
  expect(await launch('npm', build, { HOME: process.env.HOME }).finished).toMatchObject({ code: 0 });
  desktop.commands = desktop.file('bin');
  desktop.environment = { BULC_HOME: desktop.home };
  expect(await desktop.outcome('validate')).toBe('0');
  genuine = desktop.session;
  forger = await generateKeyPair('RS256');
});

describe('with the commands that build:cli makes', () => {
  it.each([
    [
      'an edited payload',
      async () =>
        genuine.sessionToken.replace(
          /\..*\./,
          `.${Buffer.from(JSON.stringify({ ...decodeJwt(genuine.sessionToken), ent: ['all'] })).toString('base64url')}.`,
        ),
      'BAD_SIGNATURE',
    ],
    ["another key under the server's kid", () => sign({}, forger.privateKey), 'BAD_SIGNATURE'],
    ['another key under its own kid', () => sign({ kid: 'mine' }, forger.privateKey), 'UNKNOWN_KEY'],
    ['alg: none', async () => new UnsecuredJWT(decodeJwt(genuine.sessionToken)).encode(), 'WRONG_ALGORITHM'],
    [
      'HS256 keyed with the public key',
      () => {
        const [jwk] = JSON.parse(readFileSync(desktop.file('keys.json'), 'utf8')).keys;
        return sign(
          { alg: 'HS256' },
          new TextEncoder().encode(
            createPublicKey({ key: jwk, format: 'jwk' }).export({ type: 'spki', format: 'pem' }),
          ),
        );
      },
      'WRONG_ALGORITHM',
    ],
    [
      "another machine's token",
      async () => (await ok(desktop.validate('another-machine'))).sessionToken,
      'WRONG_DEVICE',
    ],
    [
      "another product's token",
      async () =>
        (await ok(deviceCalls(desktop.user, { code: 'BULC' }).validate(genuine.deviceFingerprint)))
          .sessionToken,
      'WRONG_PRODUCT',
    ],
    ['an access token', async () => desktop.user.account.accessToken, 'UNKNOWN_KEY'],
  ])('%s unlocks nothing, online or offline', async (_what, forge, reason) => {
    const token = await forge();
    desktop.session = { ...genuine, valid: true, sessionToken: token, offlineToken: token };

    for (const flags of [[], ['--allow-offline']]) {
      const { code, errorCode, entitlements } = await desktop.lic('verify', flags);
      expect({ code, errorCode, entitlements }).toEqual({
        code: 20,
        errorCode: reason,
        entitlements: undefined,
      });
    }
  });

  it.each([
    ['schema 1', () => ({ ...genuine, schemaVersion: '1' }), 'UNSUPPORTED_SCHEMA'],
    [
      'the offline token in place of the session token',
      () => ({ ...genuine, sessionToken: genuine.offlineToken }),
      'WRONG_TOKEN_TYPE',
    ],
    ['half a file', () => JSON.stringify(genuine).slice(0, 300), 'MALFORMED_SESSION'],
  ])('%s unlocks nothing', async (_what, content, reason) => {
    desktop.session = content();

    expect(await desktop.outcome('verify')).toBe(`20 ${reason}`);
  });

  it('edited display fields add no entitlement and no time', async () => {
    desktop.session = {
      ...genuine,
      entitlements: ['everything'],
      licenseId: 'other',
      validUntil: '2099-01-01T00:00:00Z',
    };
    const elsewhere = { BULC_HOME: desktop.file('later'), ...shiftClock(16 * MINUTE) };

    expect(await desktop.lic('verify')).toMatchObject({
      code: 0,
      entitlements: ['core'],
      licenseId: desktop.license.id,
    });
    expect(await desktop.outcome('verify', ['--out', desktop.sessionPath], elsewhere)).toBe('20 EXPIRED');
  });

  it('a key from the environment is ignored, though a development build would trust it', async () => {
    writeFileSync(
      desktop.file('forged.json'),
      JSON.stringify({ keys: [{ ...(await exportJWK(forger.publicKey)), kid: 'mine' }] }),
    );
    desktop.session = { ...genuine, sessionToken: await sign({ kid: 'mine' }, forger.privateKey) };
    const override = { BULC_PUBLIC_KEY_FILE: desktop.file('forged.json') };
    const development = Object.assign(new Desktop(world), {
      plan: desktop.plan,
      environment: desktop.environment,
    });

    expect([
      await desktop.outcome('verify', [], override),
      await development.outcome('verify', [], override),
    ]).toEqual(['20 UNKNOWN_KEY', '0']);
  });

  it("nothing is loaded but Node's own modules", () => {
    for (const name of ['bulc-auth', 'bulc-lic']) {
      const bundle = readFileSync(desktop.file(`bin/${name}.cjs`), 'utf8');
      const modules = [...bundle.matchAll(/\brequire\("([^"]+)"\)/g)].map(([, module]) => module);

      expect(modules.filter((module) => !process.getBuiltinModule(module))).toEqual([]);
      expect(bundle).not.toMatch(/nestjs|typeorm|node_modules\/pg/);
    }
  });
});
