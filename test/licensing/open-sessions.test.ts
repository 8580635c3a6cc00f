import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { ok, outcome, race } from '../support/client.js';
import { DAY, deviceCalls, later, useWorld } from '../support/world.js';

const world = useWorld();

describe('calls that share a statement', () => {
  it('each get their own verdict, and store their own details', async () => {
    const customers = await Promise.all(
      Array.from({ length: 12 }, (_, n) => world.licensed({ entitlements: [`part-${n}`] })),
    );
    for (const { validate } of customers) await ok(validate('same-name'));
    for (const { license } of customers.slice(0, 4))
      await ok(world.admin.post(`/admin/licenses/${license.id}/revoke`, { reason: 'Test' }));

    for (const call of ['heartbeat', 'validate']) {
      const answers = await Promise.all(
        customers.map((customer, n) => customer[call]('same-name', { clientOs: `${call} "${n}"` })),
      );

      expect(answers.map(({ body }) => body.errorCode ?? [body.licenseId, body.entitlements])).toEqual(
        customers.map(({ license }, n) => (n < 4 ? 'LICENSE_REVOKED' : [license.id, [`part-${n}`]])),
      );
      const { user, license } = customers[7];
      expect((await ok(user.get(`/licenses/${license.id}`))).activations).toMatchObject([
        { clientOs: `${call} "7"` },
      ]);
    }
  });

  it('show a suspension at the very next call, however busy the device is', async () => {
    const { license, validate, heartbeat } = await world.licensed();
    await ok(validate('pc'));
    let isBusy = true;
    const busy = Array.from({ length: 6 }, async (_, n) => {
      while (isBusy) await [heartbeat, validate][n % 2]('pc');
    });

    const seen = [];
    for (const action of Array(8).fill(['suspend', 'reinstate']).flat()) {
      await ok(world.admin.post(`/admin/licenses/${license.id}/${action}`, { reason: 'Test' }));
      seen.push(await race(2, (n) => [heartbeat, validate][n]('pc')));
    }
    isBusy = false;
    await Promise.all(busy);

    expect(seen).toEqual(
      Array(8)
        .fill([{ '403 LICENSE_SUSPENDED': 2 }, { 200: 2 }])
        .flat(),
    );
  });
});

describe('validate on an open session', () => {
  const held = fc.record({
    kind: fc.constantFrom('paid', 'paid', 'trial'),
    endsInDays: fc.integer({ min: 1, max: 9 }),
    use: fc.constantFrom('open', 'open', 'released', 'none', 'full'),
    byOrganization: fc.boolean(),
  });

  it('chooses the licence that the full rules choose', async () => {
    const terms = { maxActivations: 1, maxConcurrentSessions: 1, graceDays: 3 };
    const paid = await world.plan(terms);
    const plans = {
      paid,
      trial: await world.plan({ ...terms, product: paid.product, licenseType: 'TRIAL' }),
    };
    const cases = fc.sample(fc.array(held, { minLength: 2, maxLength: 3 }), {
      seed: 9,
      numRuns: 40,
      unbiased: true,
    });
    const users = await Promise.all(
      cases.map(async (licenses) => {
        const user = await world.signUp();
        const organization = await ok(user.post('/organizations', { name: 'Lab' }));
        const { validate, release } = deviceCalls(user, paid.product);
        for (const [n, { kind, endsInDays, use, byOrganization }] of licenses.entries()) {
          const owner = byOrganization ? { ownerType: 'ORG', ownerId: organization.id } : {};
          const validUntil = later(world.now, endsInDays * DAY + n);
          const { id: licenseId } = await world.issue(user, plans[kind], { ...owner, validUntil });
          if (use !== 'none') await ok(validate(use === 'full' ? 'other' : 'pc', { licenseId }));
          if (use === 'released') await ok(release('pc', { licenseId }));
        }
        return user;
      }),
    );
    await world.advance(4.5 * DAY, { runJobs: false });

    const request = `productCode=${paid.product.code}&deviceFingerprint=pc`;
    for (const user of users) {
      const rehearsed = await ok(world.admin.get(`/admin/users/${user.id}/verdict?${request}`));
      const { body } = await deviceCalls(user, paid.product).validate('pc');

      expect([body.licenseId, body.errorCode]).toEqual([
        rehearsed.licenseId ?? undefined,
        rehearsed.errorCode ?? undefined,
      ]);
    }
  });

  it('is refused once the account is disabled', async () => {
    const { user, validate } = await world.licensed();
    await ok(validate('pc'));
    await ok(world.admin.post(`/admin/users/${user.id}/disable`, { reason: 'Test' }));

    expect(await outcome(validate('pc'))).toBe('403 ACCOUNT_DISABLED');
  });
});
