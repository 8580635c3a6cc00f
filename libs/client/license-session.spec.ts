import { describe, expect, it } from '@jest/globals';
import { until } from '../../test/support/until.js';
import { BulcError } from './api/bulc-error.js';
import { LicenseSession, retryDelayMs } from './license-session.js';

/** A session whose heartbeats fail with these codes, and then succeed. */
async function sessionFailingWith(...codes) {
  const [calls, retries] = [[], []];
  const answer = (name) => async () => {
    calls.push(name);
    if (name === 'heartbeat' && codes.length > 0) throw new BulcError('refused', codes.shift(), 'No');
    return { licenseId: 'licence' };
  };
  const api = { validate: answer('validate'), heartbeat: answer('heartbeat'), release: answer('release') };
  const session = new LicenseSession({
    api,
    request: {},
    intervalMs: 5,
    onVerdict: () => undefined,
    onFailure: (_error, ms) => retries.push(ms),
  });
  await session.start();
  return { session, calls, retries };
}

describe('a session', () => {
  it.each(['LICENSE_EXPIRED', 'ACTIVATION_NOT_FOUND'])(
    'validates again on %s, since another licence may serve',
    async (code) => {
      const { session, calls, retries } = await sessionFailingWith(code);
      await until(() => calls.length >= 4);
      await session.stop();

      expect([calls.slice(0, 4), calls.at(-1), retries]).toEqual([
        ['validate', 'heartbeat', 'validate', 'heartbeat'],
        'release',
        [],
      ]);
    },
  );

  it.each(['ACTIVATION_DEACTIVATED', 'LICENSE_REVOKED'])(
    'ends on %s without taking a slot again',
    async (code) => {
      const { session, calls, retries } = await sessionFailingWith(code);
      await until(() => retries.length > 0);
      await session.stop({ release: false });

      expect([calls, retries]).toEqual([['validate', 'heartbeat'], [null]]);
    },
  );

  it('keeps trying through a suspension and a full licence', async () => {
    const { session, calls, retries } = await sessionFailingWith('LICENSE_SUSPENDED', 'ALL_LICENSES_FULL');
    await until(() => calls.length >= 4);
    await session.stop();

    expect(retries).toEqual([expect.any(Number), expect.any(Number)]);
  });
});

describe('the wait before a retry', () => {
  it('doubles from five seconds, up to the interval', () => {
    const waits = [0, 1, 2, 6, 2000].map((failures) => retryDelayMs(failures, 300_000));

    [5000, 10_000, 20_000, 300_000, 300_000].forEach((most, index) => {
      expect([waits[index] >= most * 0.75, waits[index] <= most]).toEqual([true, true]);
    });
  });
});
