import { ok } from './client.js';
import { unique } from './world.js';

export function promotion(world, details = {}) {
  const request = { code: unique('SALE'), name: 'Sale', discountType: 'PERCENT', discountValue: 20 };
  return ok(world.admin.post('/admin/promotions', { ...request, ...details }));
}

export function grantCredit(world, owner, amount, details = {}) {
  const request = { ownerType: 'USER', ownerId: owner.id, amount, currency: 'KRW', reason: 'Goodwill' };
  return ok(world.admin.post('/admin/credits', { ...request, ...details }));
}

export async function balance(user, currency = 'KRW') {
  return (await ok(user.get('/me/billing'))).credits.find((held) => held.currency === currency)?.amount ?? 0;
}

/** Oldest first. */
export async function invoicesOf(user) {
  const { items } = await ok(user.get('/invoices?limit=200'));
  return items.sort((a, b) => a.number.localeCompare(b.number));
}

export function linesOf({ lines }) {
  return lines.map(({ kind, amount }) => [kind, amount]);
}

/** Finishes Toss's window for an order, and confirms. */
export async function payInWindow(world, user, { orderId, currency, toss }, window = {}) {
  const redirect = await world.control('/toss/pay', { orderId, currency, amount: toss.amount, ...window });
  return user.post('/payments/confirm', redirect);
}

export function addBankAccount(world, details = {}) {
  const account = { bankName: '국민은행', accountNumber: '123456-01-234567', holderName: '(주)데모' };
  return ok(world.admin.post('/admin/bank-accounts', { ...account, ...details }));
}

export async function reviewReasonOf(world, { orderId }) {
  return (await ok(world.admin.get(`/admin/orders/${orderId}`))).reviewReason;
}

/** Approves at Toss behind the server's back, as another program with the shop's key could. */
export async function approveAtToss(world, redirect) {
  const { secretKey } = world.sandbox.merchants[0];
  await ok(
    world.controls.post('//toss-api/v1/payments/confirm', redirect, {
      authorization: `Basic ${btoa(`${secretKey}:`)}`,
    }),
  );
}
