import { runInNewContext } from 'node:vm';
import { describe, expect, it } from '@jest/globals';
import { ok } from '../support/client.js';
import { shopper } from '../support/shop.js';
import { useWorld } from '../support/world.js';

const world = useWorld();

const RETURN = { successUrl: 'https://shop.example/paid?from=mail', failUrl: 'https://shop.example/failed' };
const MARKUP = '"><b>굵게</b>';

/** Runs the script as a page would, and answers the address that it goes to. */
async function open({ clientKey, customerKey }, call, request) {
  const src = `${world.sandbox.info.sandboxUrl}/toss-sdk/v2/standard`;
  let address;
  const page = {
    URL,
    window: {},
    document: { currentScript: { src } },
    location: { assign: (url) => (address = url) },
  };
  runInNewContext(await (await fetch(src)).text(), page);
  const payment = page.window.TossPayments(clientKey).payment({ customerKey });
  payment[call]({ method: 'CARD', ...RETURN, ...request });
  return address;
}

function openPayment({ toss, customerKey, currency, orderId, orderName }, request = {}) {
  const purchase = { amount: { currency, value: toss.amount }, orderId, orderName, ...request };
  return open({ ...toss, customerKey }, 'requestPayment', purchase);
}

async function submit(address, form) {
  const answer = await fetch(address, {
    method: 'POST',
    body: new URLSearchParams(form),
    redirect: 'manual',
  });
  const { origin, pathname, searchParams } = new URL(answer.headers.get('location'));
  return { page: origin + pathname, query: Object.fromEntries(searchParams) };
}

const shown = async (address) => (await fetch(address)).text();

describe("the stand-in for Toss's payment window", () => {
  it.each([
    ['KRW', 110_000, '110000', 'CARD', 'PAID'],
    ['KRW', 110_000, '110000', 'VIRTUAL_ACCOUNT', 'WAITING_FOR_DEPOSIT'],
    ['USD', 1999, '19.99', 'FOREIGN_EASY_PAY', 'PAID'],
  ])(
    'takes %s %d, redirects with %s, and lets a payment by %s be confirmed',
    async (currency, amount, sent, method, status) => {
      const { order, confirm } = await shopper(world, { currency, amount });
      const placed = await ok(order());
      const address = await openPayment(placed);
      expect(await shown(address)).toContain(`value="${method}"`);

      const { page, query } = await submit(address, { outcome: 'approve', method });

      expect([page, query]).toEqual([
        'https://shop.example/paid',
        {
          from: 'mail',
          paymentType: 'NORMAL',
          orderId: placed.orderId,
          paymentKey: expect.any(String),
          amount: sent,
        },
      ]);
      expect((await ok(confirm(query))).status).toBe(status);
    },
  );

  it('sends a buyer who cancels or is refused to failUrl, and starts no payment', async () => {
    const { order, atToss } = await shopper(world);
    const placed = await ok(order());
    const [address, message] = [await openPayment(placed), expect.any(String)];

    expect(await submit(address, { outcome: 'cancel', method: 'CARD' })).toEqual({
      page: RETURN.failUrl,
      query: { code: 'PAY_PROCESS_CANCELED', message },
    });
    expect(await submit(address, { outcome: 'reject', method: 'CARD' })).toEqual({
      page: RETURN.failUrl,
      query: { code: 'REJECT_CARD_COMPANY', message, orderId: placed.orderId },
    });
    expect(await atToss(placed)).toBeUndefined();
  });

  it('escapes what the shop sends, on the page and in a refusal', async () => {
    const placed = await ok((await shopper(world)).order());

    for (const request of [{ orderName: MARKUP }, { amount: { currency: 'KRW', value: MARKUP } }]) {
      const page = await shown(await openPayment(placed, request));
      expect(page).toContain('&quot;&gt;&lt;b&gt;굵게');
      expect(page).not.toContain('<b>');
    }
  });

  it('says what is wrong with a request', async () => {
    const placed = await ok((await shopper(world)).order());
    const refusal = async (request, order = placed) =>
      /role="alert">([^<]*)/.exec(await shown(await openPayment(order, request)))[1];

    expect(await refusal({ successUrl: '/paid' })).toMatch(/^INVALID_REQUEST: successUrl/);
    expect(await refusal({ failUrl: 'javascript:void 0' })).toMatch(/^INVALID_REQUEST: failUrl/);
    expect(await refusal({ amount: 110_000 })).toMatch(/^INVALID_REQUEST: amount/);
    expect(await refusal({ amount: { currency: 'USD', value: 1 } })).toMatch(/^INVALID_REQUEST: currency/);
    expect(await refusal({ method: 'FOREIGN_EASY_PAY' })).toMatch(/^NOT_SUPPORTED_METHOD/);
    expect(await refusal({}, { ...placed, toss: { ...placed.toss, clientKey: 'test_ck_other' } })).toMatch(
      /^UNAUTHORIZED_KEY/,
    );
  });
});

describe("the stand-in for Toss's card window", () => {
  it('redirects with the values that save a card, or with the reason why not', async () => {
    const user = await world.signUp();
    const billing = await ok(user.get('/me/billing'));
    const address = await open(billing, 'requestBillingAuth', {});
    expect(await shown(address)).toMatch(/카드 등록.*Save a card/);
    expect((await submit(address, { outcome: 'cancel' })).query.code).toBe('PAY_PROCESS_CANCELED');

    const { query } = await submit(address, { outcome: 'approve' });

    expect(query).toEqual({ from: 'mail', customerKey: billing.customerKey, authKey: expect.any(String) });
    expect(await ok(user.post('/payment-methods', query))).toMatchObject({ isDefault: true });
  });

  it('does not open for a merchant without the billing contract', async () => {
    const keys = { clientKey: 'test_ck_sandbox_USD', customerKey: 'customer_1' };

    expect(await shown(await open(keys, 'requestBillingAuth', {}))).toContain('NOT_SUPPORTED_METHOD');
  });
});
