import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { DomainError, plus } from '#platform/domain';
import { forAll } from '../../../test/support/properties.js';
import { chooseLicense } from './choose-license.js';
import { License } from './license.js';

const START = new Date('2027-01-01T00:00:00Z');
const OWNER = { userId: 'owner', memberOf: ['owner'], managerOf: ['owner'] };
const THIS_PC = { fingerprint: 'pc', caller: OWNER, need: 'session' };
const day = (days) => plus(START, { days });

function issue(terms = {}, validUntil = day(30)) {
  const policy = {
    licenseType: 'SUBSCRIPTION',
    graceDays: 7,
    maxTransfersPer30Days: null,
    maxActivations: 3,
    maxConcurrentSessions: 2,
    entitlements: [],
    ...terms,
  };
  return License.issue({ ownerType: 'USER', ownerId: 'owner', policy, validFrom: START, validUntil }, START);
}

describe('a licence, under any sequence of commands', () => {
  const device = fc.constantFrom('a', 'b', 'c', 'd', 'e');
  const command = fc.oneof(
    {
      weight: 8,
      arbitrary: device.map(
        (deviceFingerprint) => (license, now) => license.admit({ deviceFingerprint }, 'session', now),
      ),
    },
    { weight: 2, arbitrary: device.map((name) => (license) => license.release(name, OWNER)) },
    {
      weight: 2,
      arbitrary: device.map((name) => (license, now) => license.removeDevice(name, OWNER, now)),
    },
    fc.constantFrom(
      (license, now) => license.suspend('test', now),
      (license, now) => license.reinstate('test', now),
      (license, now) => license.reinstate('test', now),
      (license, now) => license.revoke('test', now),
    ),
    fc.constant((license, now) => license.renew({ validUntil: plus(now, { days: 30 }) }, 'test', now)),
  );
  const steps = fc.array(fc.tuple(command, fc.constantFrom(0, 10, 30, 60 * 24 * 9), fc.boolean()), {
    maxLength: 60,
    size: 'max',
  });
  const attempt = (action) => {
    try {
      action();
      return 'done';
    } catch (error) {
      if (error instanceof DomainError) return error.code;
      throw error;
    }
  };

  it('exceeds no limit, keeps no device past hard expiry, and stays revoked', () => {
    forAll(steps, (sequence) => {
      const license = issue();
      let [now, revoked] = [START, false];
      for (const [run, minutes] of sequence) {
        now = plus(now, { minutes });
        attempt(() => run(license, now));
        license.catchUp(now);

        const active = license.activations.filter(({ status }) => status === 'ACTIVE');
        expect(active.length).toBeLessThanOrEqual(license.state.status === 'EXPIRED_HARD' ? 0 : 3);
        expect(license.activations.filter(({ sessionOpen }) => sessionOpen).length).toBeLessThanOrEqual(
          Math.min(2, active.length),
        );
        if (revoked) expect(license.statusAt(now)).toBe('REVOKED');
        revoked = license.statusAt(now) === 'REVOKED';
      }
    });
  });

  it('admits no more different devices in any 30 days than its slots and transfers', () => {
    const cycle = fc.tuple(fc.nat(9).map(String), fc.boolean(), fc.nat(12));
    forAll(fc.array(cycle, { maxLength: 40, size: 'max' }), fc.nat(2), (sequence, maxTransfersPer30Days) => {
      const license = issue({ maxActivations: 2, maxTransfersPer30Days }, null);
      const admitted = [];
      let now = START;
      for (const [deviceFingerprint, remove, days] of sequence) {
        now = plus(now, { days });
        if (attempt(() => license.admit({ deviceFingerprint }, 'slot', now)) !== 'done') continue;
        admitted.push({ deviceFingerprint, now });
        if (remove) license.removeDevice(deviceFingerprint, OWNER, now);

        const recent = admitted.filter((entry) => plus(entry.now, { days: 30 }) > now);
        expect(new Set(recent.map((entry) => entry.deviceFingerprint)).size).toBeLessThanOrEqual(
          2 + maxTransfersPer30Days,
        );
      }
    });
  });

  it('gives the same answers whether or not the job runs in between', () => {
    forAll(steps, (sequence) => {
      const [swept, unswept] = [issue(), issue()];
      let now = START;
      for (const [run, minutes, jobRuns] of sequence) {
        now = plus(now, { minutes });
        if (jobRuns) swept.catchUp(now);
        expect(attempt(() => run(swept, now))).toBe(attempt(() => run(unswept, now)));
        expect(swept.statusAt(now)).toBe(unswept.statusAt(now));
      }
    });
  });
});

describe('catching up', () => {
  it('does not step back when an instance with a slower clock follows', () => {
    const license = issue();
    license.pullEvents();

    for (const now of [day(30), plus(day(30), { milliseconds: -1 }), day(30)]) license.catchUp(now);

    expect(license.pullEvents().map(({ name }) => name)).toEqual(['license.grace-began']);
  });
});

describe('choosing a licence', () => {
  const withDevice = (license, deviceFingerprint, now = START) => (
    license.admit({ deviceFingerprint }, 'session', now),
    license
  );
  const refusal = (licenses, now) => {
    try {
      return chooseLicense(licenses, THIS_PC, now);
    } catch ({ code, occupants }) {
      return [code, occupants.map(({ activation }) => activation.deviceFingerprint)];
    }
  };

  it('ranks active before grace, then the one this device holds, then the later expiry', () => {
    const inGrace = withDevice(issue({}, day(9)), 'pc');
    const [held, longer, perpetual] = [
      withDevice(issue({}, day(20)), 'pc'),
      issue({}, day(90)),
      issue({}, null),
    ];

    expect(chooseLicense([inGrace, perpetual, held], THIS_PC, day(10))).toBe(held);
    expect(chooseLicense([inGrace, longer, perpetual], THIS_PC, day(10))).toBe(perpetual);
    expect(chooseLicense([inGrace, longer], THIS_PC, day(10))).toBe(longer);
  });

  it('prefers free room to closing a stale session, but a paid stale session to a trial', () => {
    const stale = withDevice(issue({ maxConcurrentSessions: 1 }, day(90)), 'other');
    const [free, trial] = [issue(), issue({ licenseType: 'TRIAL' })];

    expect(chooseLicense([stale, free], THIS_PC, day(1))).toBe(free);
    expect(chooseLicense([trial, stale], THIS_PC, day(1))).toBe(stale);
  });

  it('lists only the devices whose removal would help', () => {
    const sessionsShort = withDevice(issue({ maxConcurrentSessions: 1 }), 'idle');
    sessionsShort.release('idle', OWNER);
    withDevice(sessionsShort, 'busy');
    const slotsShort = withDevice(issue({ maxActivations: 1 }), 'only');

    expect(refusal([slotsShort], START)).toEqual(['ACTIVATION_LIMIT_EXCEEDED', ['only']]);
    expect(refusal([sessionsShort, slotsShort], START)).toEqual(['ALL_LICENSES_FULL', ['busy', 'only']]);
  });
});
