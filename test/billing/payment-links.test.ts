import { describe, expect, it } from '@jest/globals';
import { ok } from '../support/client.js';
import { linkCalls, linkIn, REASON, requestOn, USD } from '../support/payment-link.js';
import { fault, loseWebhooks, newPrice, shopper } from '../support/shop.js';
import { stopRenewalsAfterEach, subscriber } from '../support/subscriber.js';
import { until } from '../support/until.js';
import { DAY, HOUR, later, MINUTE, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld();
stopRenewalsAfterEach(world);

const { visit, click, requestsTo, throughWindow, payBy, subscribeInWindow, overdue } = linkCalls(world);

describe('a renewal by link', () => {
  it('renews a USD subscription twice and keeps its anchor', async () => {
    const year = new Date(world.now).getUTCFullYear() + 1;
    await world.moveTo(`${year}-01-31T03:00:00Z`);
    const { user, link, invoice, current, invoiceNow, renewals, licenseNow, first } = await overdue();
    const [mail] = await requestsTo(user.email);
    expect([mail.subject, linkIn(mail)]).toEqual([`청구서 ${invoice.number} 결제 안내`, link]);
    expect(mail.text).toMatch(/결제할 금액: US\$19\.99\n결제 기한: \d+년 3월 5일 12:00/);
    expect((await ok(world.admin.get(`/admin/invoices/${invoice.id}`))).paymentUrl).toBe(link);
    await world.advance(2 * DAY);

    const browser = await visit(link, 'ko');
    expect(browser.text).toContain('US$19.99');
    expect(await renewals()).toEqual([]);
    await browser.open(await throughWindow(await browser.press('결제하기')));

    expect(browser.title).toBe('결제가 완료되었습니다');
    expect((await browser.press('English')).title).toBe('Payment complete');
    expect(await invoiceNow()).toMatchObject({ status: 'PAID', paymentUrl: null });
    expect(await current()).toMatchObject({
      status: 'ACTIVE',
      currentPeriodEnd: `${year}-03-31T03:00:00.000Z`,
    });

    await world.moveTo(`${year}-03-31T03:00:00Z`);
    expect((await click(link)).title).toBe('Already paid');
    await payBy(linkIn((await requestsTo(user.email))[0]));

    expect((await licenseNow(first)).validUntil).toBe(`${year}-04-30T03:00:00.000Z`);
    expect(await renewals()).toHaveLength(2);
  });

  it('reminds on each retry day, and takes no payment once the grace is over', async () => {
    const { user, link, current, invoiceNow, renewals } = await overdue();
    for (const days of [1, 2, 2]) await world.advance(days * DAY);

    expect((await requestsTo(user.email)).map(linkIn)).toEqual([link, link, link]);
    expect([(await current()).status, (await invoiceNow()).status]).toEqual(['EXPIRED', 'UNCOLLECTIBLE']);
    await world.advance(2 * DAY);
    expect((await click(link)).title).toBe('The time to pay has passed');
    expect(await renewals()).toEqual([]);
  });

  it('pays an uncollectible invoice while the licence is in grace', async () => {
    const { link, current, invoiceNow, invoice } = await overdue();
    await world.advance(6 * DAY);
    expect((await visit(link)).text).toContain('The subscription has ended');

    expect((await payBy(link)).title).toBe('Payment complete');

    expect((await invoiceNow()).status).toBe('PAID');
    expect(await current()).toMatchObject({
      status: 'ACTIVE',
      autoRenew: false,
      currentPeriodEnd: invoice.periodEnd,
    });
  });

  it('stands in for a declined card, also by virtual account', async () => {
    const { user, end, current } = await subscriber(world);
    await fault(world, 'charge', 'decline');
    await world.moveTo(end);
    const link = linkIn((await requestsTo(user.email))[0]);

    const waiting = await payBy(link, 'approve', 'VIRTUAL_ACCOUNT');
    const [{ orderId, payment }] = (await ok(user.get('/orders?status=WAITING_FOR_DEPOSIT'))).items;
    for (const { text } of [waiting, await click(link)])
      expect(text).toContain(payment.virtualAccount.accountNumber);
    await world.control('/toss/deposit', { orderId });

    await until(async () => (await waiting.open(waiting.url)).title === 'Payment complete');
    expect(await current()).toMatchObject({ status: 'ACTIVE', autoRenew: true, currentPeriodStart: end });
  });

  it('pays once, however many clicks and returns come together', async () => {
    const { link, renewals, current, invoice } = await overdue();
    const tabs = await Promise.all(Array.from({ length: 5 }, () => click(link)));
    expect(new Set(tabs.map((tab) => requestOn(tab).orderId)).size).toBe(1);
    const back = await throughWindow(tabs[0]);

    await Promise.all(tabs.flatMap(() => [visit(back), click(link)]));

    expect((await visit(back)).title).toBe('Payment complete');
    expect(await renewals()).toMatchObject([{ status: 'PAID' }]);
    expect((await current()).currentPeriodEnd).toBe(invoice.periodEnd);
  });

  it('spends the balance on a click, not on a visit, and once', async () => {
    const { user, link, grant, renewals } = await overdue();
    await grant(5000);
    await visit(link);
    expect(await renewals()).toEqual([]);

    const tabs = await Promise.all([click(link), click(link), click(link)]);

    expect(tabs.map(({ title }) => title)).toEqual(Array(3).fill('Paid from your balance'));
    expect((await ok(user.get('/credits/entries'))).items.map(({ amount }) => amount)).toEqual([-1999, 5000]);
  });

  it('can be tried again after a cancellation, a decline or a lapse, and tells an unknown outcome', async () => {
    const { link, grant } = await overdue();
    await grant(500);
    expect((await payBy(link, 'cancel')).alert).toContain('was cancelled');
    await fault(world, 'confirm', 'decline');
    const declined = await payBy(link);
    expect([declined.alert, requestOn(declined).amount.value]).toEqual([
      expect.stringContaining('did not go through'),
      14.99,
    ]);
    await world.advance(HOUR, { runJobs: false });
    expect((await visit(declined.url)).title).toBe('This attempt has timed out');

    const back = await throughWindow(await click(link));
    await loseWebhooks(world);
    await fault(world, 'confirm', 'drop-response');
    await fault(world, 'lookup', 'error', { times: 20 });
    const unknown = await visit(back);
    expect([unknown.title, (await click(link)).title]).toEqual(Array(2).fill('Checking your payment'));
    await fault(world, 'lookup', 'error', { times: 0 });
    await world.advance(10 * MINUTE);
    expect((await unknown.press('Reload')).title).toBe('Payment complete');
  });

  it('takes nothing from a window that was left open while the period was bought elsewhere', async () => {
    const { user, link, order, buy, current, invoice } = await overdue();
    const back = await throughWindow(await click(link));
    const { error, details } = (await order()).body;
    expect(error).toBe('PAYMENT_IN_PROGRESS');
    await ok(user.post(`/orders/${details.orderId}/cancel`));
    await buy();

    expect((await visit(back)).title).toBe('Already paid');
    expect((await current()).currentPeriodEnd).toBe(invoice.periodEnd);
  });

  it('waits while the licence is suspended, and yields to a renewal that staff invoice', async () => {
    const { user, link, first, renewals } = await overdue();
    const staffDo = (action) => ok(world.admin.post(`/admin/licenses/${first.licenseId}/${action}`, REASON));
    await staffDo('suspend');
    expect((await click(link)).title).toBe('This invoice is on hold');
    await staffDo('reinstate');
    await ok(world.admin.post(`/admin/subscriptions/${first.id}/renew`));

    expect((await click(link)).title).toBe('This invoice is no longer valid');
    expect((await payBy(linkIn((await requestsTo(user.email))[0]))).title).toBe('Payment complete');
    expect(await renewals()).toHaveLength(1);
  });

  it('gives way to the link of an invoice that replaces it, whose text is escaped', async () => {
    const { user, link, invoice } = await overdue();
    const discount = { amount: 1000, reason: '"><b>Loyal</b>' };
    const { paymentUrl } = await ok(world.admin.post(`/admin/invoices/${invoice.id}/discount`, discount));

    expect((await click(link)).title).toBe('This invoice is no longer valid');
    expect(linkIn((await requestsTo(user.email))[0])).toBe(paymentUrl);
    const { html, text } = await click(paymentUrl);
    expect(text).toContain(discount.reason);
    expect(html).not.toContain('<b>');
  });
});

describe('the mail', () => {
  it('asks for an upgrade that staff invoiced, which its link then pays', async () => {
    const [user, price] = await Promise.all([world.signUp({ countryCode: 'US' }), newPrice(world, USD)]);
    const { id } = await subscribeInWindow(user, { priceId: price.id });
    const better = await newPrice(world, { ...USD, amount: 4999, plan: { product: price.product, tier: 1 } });
    await ok(world.admin.post(`/admin/subscriptions/${id}/change-plan`, { priceId: better.id, ...REASON }));
    const [mail] = await requestsTo(user.email);
    expect(mail.text).toContain('Amount due: $30.00');

    expect((await payBy(linkIn(mail))).title).toBe('Payment complete');
    expect((await ok(user.get(`/subscriptions/${id}`))).priceId).toBe(better.id);
  });

  it('stops when the account is deleted, and its link pays nothing', async () => {
    const { user, link } = await overdue();
    await ok(user.delete('/me', { password: PASSWORD }));
    await world.advance(DAY);

    expect(await requestsTo(user.email)).toHaveLength(1);
    expect((await click(link)).title).toBe('This invoice is no longer valid');
  });

  it("goes to an organization's owner until it has a billing address", async () => {
    const [owner, price, billingEmail] = [await world.signUp(), await newPrice(world, USD), newEmail()];
    const { id: organizationId } = await ok(owner.post('/organizations', { name: '소방 연구소' }));
    const { currentPeriodEnd } = await subscribeInWindow(owner, { priceId: price.id, organizationId });
    await world.moveTo(currentPeriodEnd);
    await ok(owner.put(`/organizations/${organizationId}`, { billingEmail }));
    await world.moveTo(later(currentPeriodEnd, DAY));

    expect(await requestsTo(owner.email)).toHaveLength(1);
    expect(await requestsTo(billingEmail)).toMatchObject([
      { subject: expect.stringMatching(/결제 안내 \/ Please pay/) },
    ]);
  });
});

describe('the secret of a link', () => {
  it('cannot be altered, swapped with a ticket, or used to confirm another order', async () => {
    const { link, invoice } = await overdue();
    const other = await shopper(world, USD);
    const [opened, redirect] = [await click(link), await other.pay()];
    const [token, ticket] = [new URL(link).searchParams.get('token'), opened.url.searchParams.get('ticket')];

    for (const address of [
      link.slice(0, -1),
      link.replace(invoice.id, other.user.id),
      `/pay?token=${invoice.id}`,
      `/pay?token=${ticket}`,
      `/pay/order?ticket=${token}`,
      `/pay/return?${new URLSearchParams({ ...redirect, ticket })}`,
    ]) {
      const { status, alert } = await visit(address);
      expect([address, status, alert]).toEqual([
        address,
        404,
        expect.stringContaining('incomplete or wrong'),
      ]);
    }
    expect([(await click(`${link}0`)).status, (await visit('/pay')).status]).toEqual([404, 400]);
    expect((await other.orderNow(redirect)).status).toBe('PENDING');
  });

  it('reaches neither Toss nor the log', async () => {
    const { link } = await overdue();
    const [shown, opened] = [await visit(link), await click(link)];
    const [secret, ticket] = [link, opened.url.searchParams.get('ticket')].map((text) =>
      text.split('.').at(-1),
    );
    const { headers } = await visit(await throughWindow(opened));

    expect(shown.html).not.toContain('<script');
    expect(opened.url.href + opened.html).not.toContain(secret);
    for (const page of [shown, opened]) expect(page.headers.get('referrer-policy')).toBe('no-referrer');
    await until(() => world.logs.some(({ requestId }) => requestId === headers.get('x-request-id')));
    expect(JSON.stringify(world.logs)).not.toMatch(new RegExp(`${secret}|${ticket}`));
  });
});

describe('the pages', () => {
  const limited = useWorld({ BULC_RATE_LIMITS: 'on' });

  it('allow an address sixty tries to pay a minute, and still show it pages', async () => {
    const answers = await Promise.all(
      Array.from({ length: 62 }, () => limited.stranger.post('//pay?token=guess')),
    );

    expect(answers.filter(({ status }) => status === 429)).toHaveLength(2);
    expect((await limited.stranger.get('//pay?token=guess')).status).toBe(404);
  });
});
