import { describe, expect, it } from '@jest/globals';
import { Browser } from '../support/browser.js';
import { ok } from '../support/client.js';
import { launch } from '../support/command.js';
import { until } from '../support/until.js';
import { PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();

const APPLICATION = `
  import { BulcApi, LicenseSession, MemoryTokenStore, OAuthLogin, readPublicKeys, verifyToken } from 'bulc-licensing/client';
  const [serverUrl, productCode, keySet] = process.argv.slice(1);
  const tokens = await new OAuthLogin({ serverUrl }).withBrowser(console.error);
  const api = new BulcApi({ serverUrl, tokens: new MemoryTokenStore({ ...tokens, accessToken: 'outdated' }) });
  await Promise.all([api.licenses(), api.licenses(), api.licenses()]);

  const request = { productCode, deviceFingerprint: 'embedded' };
  const expected = { ...request, keys: readPublicKeys(keySet), issuer: serverUrl };
  const seen = [];
  const session = new LicenseSession({ api, request, intervalMs: 20, onVerdict: (verdict) => {
    seen.push(verifyToken(verdict.sessionToken, 'session', expected).claims.ent);
    if (seen.length === 3) session.stop().then(() => console.log(JSON.stringify(seen)));
  } });
  await session.start();`;

describe('the public export', () => {
  it('signs an application in, refreshes once for calls made together, and holds a verified session', async () => {
    const { user, plan, license } = await world.licensed();
    const keys = JSON.stringify(await ok(world.stranger.get('//.well-known/license-keys.json')));
    const run = launch(process.execPath, [
      '--input-type=module',
      '-e',
      APPLICATION,
      world.sandbox.info.serverUrl,
      plan.product.code,
      keys,
    ]);
    const browser = await new Browser(world).open(
      (await until(() => /http:\S+\n/.exec(run.stderr)))[0].trim(),
    );

    await fetch((await browser.press('Sign in', { email: user.email, password: PASSWORD })).url);

    expect(await run.finished).toMatchObject({ code: 0, stdout: '[["core"],["core"],["core"]]\n' });
    expect(await ok(user.get(`/licenses/${license.id}`))).toMatchObject({
      usedActivations: 1,
      openSessions: 0,
    });
  });
});
