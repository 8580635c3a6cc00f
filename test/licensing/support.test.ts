import { randomUUID } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { fault, shopper } from '../support/shop.js';
import { DAY, deviceCalls, later, MINUTE, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
const act = ({ id }, action) =>
  ok(world.admin.post(`/admin/licenses/${id}/${action}`, { reason: 'Ticket 7' }));
const verdictOf = (user, query) =>
  ok(world.admin.get(`/admin/users/${user.id}/verdict?${new URLSearchParams(query).toString()}`));

describe('licence statistics', () => {
  it('count by business time before any job has run, and only live sessions on usable licences', async () => {
    const statistics = async () => {
      const { byStatus, ...devices } = await ok(world.admin.get('/admin/licenses/statistics'));
      return { ...Object.fromEntries(byStatus.map(({ status, count }) => [status, count])), ...devices };
    };
    const none = { PENDING: 0, ACTIVE: 0, EXPIRED_GRACE: 0, EXPIRED_HARD: 0, SUSPENDED: 0, REVOKED: 0 };
    expect(await statistics()).toEqual({ ...none, openSessions: 0, activeDevices: 0 });

    // Each of the two also has the demo catalogue's trial, of 14 days.
    const [running, suspended] = [await world.licensed(), await world.licensed()];
    for (const device of ['a', 'b', 'c']) await ok(running.validate(device));
    await ok(running.release('c', { licenseId: running.license.id }));
    await ok(suspended.validate('a'));
    await act(suspended.license, 'suspend');
    await world.advance(30 * MINUTE - 0.001, { runJobs: false });
    const base = { ...none, SUSPENDED: 1, activeDevices: 3 };
    expect(await statistics()).toEqual({ ...base, ACTIVE: 3, openSessions: 2 });

    await ok(running.heartbeat('a'));
    await world.advance(0.001, { runJobs: false });
    expect(await statistics()).toEqual({ ...base, ACTIVE: 3, openSessions: 1 });

    await world.advance(30 * DAY, { runJobs: false });
    expect(await statistics()).toEqual({ ...base, EXPIRED_GRACE: 1, EXPIRED_HARD: 2, openSessions: 0 });

    await world.advance(7 * DAY, { runJobs: false });
    expect(await statistics()).toEqual({ ...base, EXPIRED_HARD: 3, openSessions: 0, activeDevices: 0 });
  });
});

describe("a customer's verdict, asked for by staff", () => {
  const stored = () =>
    Promise.all(
      [
        'licensing.licenses',
        'licensing.activations',
        'licensing.revoked_offline_tokens',
        'platform.audit_entries',
      ].map((table) => world.sql(`SELECT md5(string_agg(r::text, '' ORDER BY id)) FROM ${table} AS r`)),
    );

  /** Asks as staff and then validates for real. The two must agree, and asking must store nothing. */
  async function agreed({ user, plan: { product } }, deviceFingerprint = undefined) {
    const before = await stored();
    const foreseen = await verdictOf(user, {
      productCode: product.code,
      ...(deviceFingerprint && { deviceFingerprint }),
    });
    expect(await stored()).toEqual(before);

    const { body } = await deviceCalls(user, product).validate(deviceFingerprint ?? randomUUID());
    expect(foreseen).toEqual({
      valid: body.valid,
      resolution: body.valid ? body.resolution : null,
      errorCode: body.errorCode ?? null,
      errorMessage: body.errorMessage ?? null,
      licenseId: body.licenseId ?? null,
      activeSessions: body.activeSessions ?? [],
    });
    return foreseen.errorCode ?? foreseen.resolution;
  }

  it('follows the sessions, slots and transfers that are left', async () => {
    const terms = {
      maxActivations: 2,
      maxConcurrentSessions: 1,
      maxTransfersPer30Days: 0,
      allowOfflineDays: 7,
    };
    const customer = await world.licensed(terms);

    expect(await agreed(customer, 'desk')).toBe('OK');
    expect(await agreed(customer, 'laptop')).toBe('ALL_LICENSES_FULL');
    await world.advance(30 * MINUTE, { runJobs: false });
    expect(await agreed(customer, 'laptop')).toBe('AUTO_RECOVERED');
    expect(await agreed(customer)).toBe('ACTIVATION_LIMIT_EXCEEDED');
    await ok(customer.user.delete(`/licenses/${customer.license.id}/activations/desk`));
    expect(await agreed(customer)).toBe('TRANSFER_LIMIT_EXCEEDED');
  });

  it('follows the status, stored or not', async () => {
    const customer = await world.licensed({}, { validFrom: later(world.now, DAY) });

    expect(await agreed(customer)).toBe('LICENSE_PENDING');
    await world.advance(32 * DAY, { runJobs: false });
    expect(await agreed(customer)).toBe('OK');
    await world.advance(7 * DAY, { runJobs: false });
    expect(await agreed(customer)).toBe('LICENSE_EXPIRED');
    await act(customer.license, 'suspend');
    expect(await agreed(customer)).toBe('LICENSE_SUSPENDED');
    await act(customer.license, 'revoke');
    expect(await agreed(customer)).toBe('LICENSE_REVOKED');
    expect(await agreed({ ...customer, plan: await world.plan() })).toBe('LICENSE_NOT_FOUND');
  });

  it('foresees a free plan without issuing it, and not one that was revoked', async () => {
    const [user, plan] = [
      await world.signUp(),
      await world.plan({ licenseType: 'PERPETUAL', isFreePlan: true }),
    ];
    const before = await stored();

    expect(await verdictOf(user, { productCode: plan.product.code })).toMatchObject({
      valid: true,
      resolution: 'OK',
      licenseId: null,
    });
    expect(await stored()).toEqual(before);
    const { licenseId } = await ok(deviceCalls(user, plan.product).validate('pc'));
    expect(await agreed({ user, plan }, 'pc')).toBe('OK');
    await act({ id: licenseId }, 'revoke');
    expect(await agreed({ user, plan }, 'pc')).toBe('LICENSE_REVOKED');
  });

  it("covers an organization's seats, and lists the licences that the user sees", async () => {
    const [team, plan] = [await world.organization(), await world.plan({ seating: 'NAMED' })];
    const { id } = await world.issue(team, plan, { ownerType: 'ORG', seats: 2 });
    const user = team.member;

    expect(await agreed({ user, plan })).toBe('LICENSE_NOT_FOUND');
    await ok(team.owner.put(`/licenses/${id}/seats/${user.id}`, {}));
    expect(await agreed({ user, plan })).toBe('OK');
    const listed = await ok(world.admin.get(`/admin/users/${user.id}/licenses`));
    expect(listed).toEqual(await ok(user.get('/me/licenses')));
    expect(listed.licenses.map(({ ownerType }) => ownerType).sort()).toEqual(['ORG', 'USER']);
  });

  it('names a disabled or deleted account, and is 404 only for an unknown one', async () => {
    const [disabled, deleted] = [await world.signUp(), await world.signUp()];
    await ok(world.admin.post(`/admin/users/${disabled.id}/disable`, { reason: 'Ticket 7' }));
    await ok(deleted.delete('/me', { password: PASSWORD }));
    const query = { productCode: 'BULC' };

    expect([await verdictOf(disabled, query), await verdictOf(deleted, query)]).toMatchObject([
      { valid: false, errorCode: 'ACCOUNT_DISABLED' },
      { valid: false, errorCode: 'ACCOUNT_DELETED' },
    ]);
    for (const route of ['verdict?productCode=BULC', 'licenses'])
      expect(await outcome(world.admin.get(`/admin/users/${randomUUID()}/${route}`))).toBe(
        '404 USER_NOT_FOUND',
      );
  });
});

describe("a customer's audit trail", () => {
  it("holds sign-ins, payments, licence changes and devices, those on an organization's licence too", async () => {
    const { user, pay, confirm, buy } = await shopper(world);
    await ok(world.stranger.post('/auth/login', { email: user.email, password: PASSWORD }));
    await fault(world, 'confirm', 'decline');
    expect(await outcome(confirm(await pay()))).toBe('402 PAYMENT_DECLINED');
    await act({ id: (await buy()).licenseId }, 'suspend');
    const [team, plan] = [await world.organization(), await world.plan()];
    await team.join(user);
    const { id } = await world.issue(team, plan, { ownerType: 'ORG' });
    await ok(deviceCalls(user, plan.product).validate('pc'));
    await ok(team.owner.delete(`/licenses/${id}/activations/pc`));

    const { items } = await ok(world.admin.get(`/admin/audit?userId=${user.id}`));
    expect(items.map(({ action }) => action)).toEqual(
      expect.arrayContaining([
        ...['user.logged-in', 'order.failed', 'order.paid', 'license.issued', 'license.suspended'],
        ...['license.device-activated', 'license.device-deactivated'],
      ]),
    );
  });
});

describe("staff's search", () => {
  const found = async (route, text) =>
    (await ok(world.admin.get(`/admin/${route}=${encodeURIComponent(text)}`))).items;

  it('finds an order id and a licence key as people type them', async () => {
    const { buy, licenseNow } = await shopper(world);
    const { orderId, licenseId } = await buy();
    const { licenseKey } = await licenseNow({ licenseId });

    for (const text of [` ${orderId.toUpperCase()}\n`, orderId.replaceAll('-', ' - '), `\u200b${orderId}`])
      expect(await found('orders?q', text)).toMatchObject([{ orderId }]);
    for (const text of [
      ` ${licenseKey.toLowerCase()} `,
      licenseKey.replaceAll('-', ''),
      licenseKey.replaceAll('-', ' '),
    ])
      expect(await found('licenses?licenseKey', text)).toMatchObject([{ id: licenseId }]);
  });

  it.each(['---', '%', "'; \\", '없는 사람', '🔥', 'a\tb', `${'x'.repeat(188)}@example.com`])(
    'finds nothing, and no fault, in %j',
    async (text) => {
      expect([await found('orders?q', text), await found('licenses?licenseKey', text)]).toEqual([[], []]);
    },
  );
});
