import { Browser } from './browser.js';
import { ok } from './client.js';
import { shopper } from './shop.js';

export const USD = { currency: 'USD', amount: 1999 };
export const REASON = { reason: 'Agreed by phone' };
export const requestOn = ({ page }) => JSON.parse(page.querySelector('#pay').getAttribute('data-request'));
export const linkIn = ({ text }) => /http\S+(?=&lang=)/.exec(text)[0];

export function linkCalls(world) {
  const visit = (address, language = 'en') => new Browser(world, language).open(address);
  const click = (link) => new Browser(world).open(link, { method: 'POST' });
  const requestsTo = async (email) =>
    (await world.mailsTo(email)).filter(({ text }) => text.includes('/pay?'));

  /** Goes through Toss's window as the page's script would open it, and answers where that returns to. */
  async function throughWindow(browser, outcome = 'approve', method = 'CARD') {
    const { amount, ...request } = requestOn(browser);
    const query = new URLSearchParams({ ...request, currency: amount.currency, amount: amount.value });
    const answer = await fetch(`${world.sandbox.info.sandboxUrl}/toss-sdk/payment?${query}`, {
      method: 'POST',
      body: new URLSearchParams({ outcome, method }),
      redirect: 'manual',
    });
    return answer.headers.get('location');
  }

  const payBy = async (link, ...choices) => visit(await throughWindow(await click(link), ...choices));

  async function subscribeInWindow(user, request) {
    const { orderId, currency, toss } = await ok(user.post('/subscriptions', request));
    const redirect = await world.control('/toss/pay', { orderId, currency, amount: toss.amount });
    const { subscriptionId } = await ok(user.post('/payments/confirm', redirect));
    return ok(user.get(`/subscriptions/${subscriptionId}`));
  }

  /** A subscription without a card, at the moment when its first period ends. */
  async function overdue() {
    const shop = await shopper(world, USD);
    const { user, price } = shop;
    const first = await subscribeInWindow(user, { priceId: price.id });
    await world.moveTo(first.currentPeriodEnd);
    const [invoice] = (await ok(user.get('/invoices?status=OPEN'))).items;
    return {
      ...{ ...shop, first, invoice, link: invoice.paymentUrl },
      current: () => ok(user.get(`/subscriptions/${first.id}`)),
      invoiceNow: () => ok(user.get(`/invoices/${invoice.id}`)),
      renewals: async () =>
        (await ok(user.get('/orders'))).items.filter(({ kind }) => kind === 'MANUAL_RENEWAL'),
      grant: (amount) =>
        ok(
          world.admin.post('/admin/credits', {
            ownerType: 'USER',
            ownerId: user.id,
            currency: 'USD',
            amount,
            ...REASON,
          }),
        ),
    };
  }

  return { visit, click, requestsTo, throughWindow, payBy, subscribeInWindow, overdue };
}
