import { beforeAll, describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { blockedQueries, download, exportedRows, HEADER, sendCsv, whileLocked } from '../support/csv.js';
import { shopper } from '../support/shop.js';
import { until } from '../support/until.js';
import { newEmail, useWorld } from '../support/world.js';

const world = useWorld();

describe('an export', () => {
  let shop, order;
  beforeAll(async () => {
    shop = await shopper(world, {
      amount: 1999,
      currency: 'USD',
      plan: { code: '001', name: '=HYPERLINK("x")' },
    });
    order = await shop.buy();
    await ok(shop.refund(order, { amount: 500, reason: '@SUM(1,2)\n환불' }));
    await ok(shop.order({ additional: true }));
  });

  it('is an attachment with a byte-order mark and CRLF, and is audited without the address searched for', async () => {
    const response = await download(world.admin, `licenses.csv?email=${shop.user.email}&productCode=NONE`);

    expect(response.headers.get('content-type')).toBe('text/csv; charset=utf-8');
    expect(response.headers.get('content-disposition')).toMatch(
      /^attachment; filename="?licenses-[\d-]{10}\.csv/,
    );
    expect(Buffer.from(await response.arrayBuffer()).toString()).toMatch(/^\ufeffemail,planCode,[\w,]+\r\n$/);
    expect(await world.history('licenses')).toMatchObject([
      { action: 'export.started', actorId: world.admin.id, after: { email: true, productCode: 'NONE' } },
    ]);
  });

  it('gives paid orders and invoices in major units, with local times and negative numbers intact', async () => {
    const local = new Date(Date.parse(world.now) + 9 * 3_600_000)
      .toISOString()
      .slice(0, 19)
      .replace('T', ' ');
    const own = `ownerId=${shop.user.id}`;

    expect(await exportedRows(world.admin, `payments.csv?${own}`)).toMatchObject([
      {
        orderId: order.orderId,
        amount: '19.99',
        refundedAmount: '5',
        paidAt: local,
        ownerEmail: shop.user.email,
      },
    ]);
    expect(await exportedRows(world.admin, `payments.csv?${own}&status=PENDING`)).toMatchObject([
      { paidAt: '' },
    ]);
    expect(await exportedRows(world.admin, `invoices.csv?${own}&status=PAID`)).toMatchObject([
      { total: '19.99', currency: 'USD', creditNoteTotal: '-5', issuedAt: local, timeZone: 'Asia/Seoul' },
    ]);
  });

  it("keeps people's text from running, and codes from becoming numbers", async () => {
    expect(await exportedRows(world.admin, `licenses.csv?planId=${shop.price.plan.id}`)).toMatchObject([
      { planCode: "'001", planName: `'=HYPERLINK("x")` },
    ]);
    const trail = await exportedRows(world.admin, `audit.csv?targetId=${order.orderId}`);
    expect(trail.map(({ reason }) => reason)).toContain("'@SUM(1,2)\n환불");
  });

  it('refuses a misspelt filter and a customer', async () => {
    expect(await outcome(world.admin.get('/admin/exports/audit.csv?acton=x'))).toBe('400 VALIDATION_ERROR');
    for (const name of ['licenses', 'payments', 'invoices', 'audit'])
      expect(await outcome(shop.user.get(`/admin/exports/${name}.csv`))).toBe('403 ACCESS_DENIED');
  });

  it('of licences imports as nothing here, and elsewhere as the same terms without the revoked ones', async () => {
    const { user, price } = shop;
    const rows = ['2020-01-01,2099-01-01', '2021-01-01,never'].map((dates) => `${user.email},001,${dates}`);
    await ok(sendCsv(world.admin, [HEADER, ...rows]));
    await ok(world.admin.post(`/admin/licenses/${order.licenseId}/revoke`, { reason: 'Chargeback' }));
    const text = await ok(world.admin.get(`/admin/exports/licenses.csv?planId=${price.plan.id}`));
    const elsewhere = text.replaceAll(user.email, newEmail()).replace(/,[\da-f]{8}-/g, ',00000000-');

    expect(await ok(sendCsv(world.admin, text))).toMatchObject({
      imported: 0,
      alreadyImported: 3,
      warnings: [],
    });
    const { file, ...report } = await ok(sendCsv(world.admin, elsewhere));
    expect(report).toMatchObject({ waiting: 2, leftOut: 1 });
    expect(file.firstRows.map(({ validFrom, validUntil }) => `${validFrom} ${validUntil}`).sort()).toEqual([
      '2019-12-31T15:00:00.000Z 2099-01-01T15:00:00.000Z',
      '2020-12-31T15:00:00.000Z null',
    ]);
  });
});

describe('a long export', () => {
  const LOCK = 'LOCK platform.audit_entries';
  const seed = (action, count, reasonLength) =>
    world.sql(
      `INSERT INTO platform.audit_entries (category, action, target_type, target_id, reason, created_at)
       SELECT 'ACTIVITY', $1, 'test', 'n' || n, repeat('x', $3), '2020-01-01' FROM generate_series(1, $2) AS n`,
      [action, count, reasonLength],
    );

  it('has every row once across its pages', async () => {
    await seed('test.many', 1201, 1);

    const rows = await exportedRows(world.admin, 'audit.csv?action=test.many');

    expect([rows.length, new Set(rows.map(({ targetId }) => targetId)).size]).toEqual([1201, 1201]);
  });

  it('waits for a slow client holding no lock, and is cut off if the database then fails', async () => {
    // More than the sockets between the two can hold.
    await seed('test.large', 2001, 16_000);
    world.expectedErrors.push('export failed');
    const response = await download(world.admin, 'audit.csv?action=test.large');

    const ending = await whileLocked(world, LOCK, async () => {
      const read = response.text().then(
        () => 'complete',
        () => 'cut off',
      );
      const { pid } = await until(async () => (await blockedQueries(world, 'audit_entries'))[0]);
      await world.sql('SELECT pg_cancel_backend($1)', [pid]);
      return read;
    });

    expect(ending).toBe('cut off');
    await until(() => world.logs.some(({ msg }) => msg === 'export failed'));
  });
});
