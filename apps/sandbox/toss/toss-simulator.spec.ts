import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import type { IncomingHttpHeaders, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import express from 'express';
import { Temporal } from 'temporal-polyfill';
import { TossSimulator } from './index.js';

type Json = Record<string, unknown>;
interface Reply<Body = Json> {
  status: number;
  body: Body;
}
interface Caller {
  currency?: string;
  key?: string;
  authorization?: string;
}

const orderId = 'order_1';
const ACCOUNT = { method: 'VIRTUAL_ACCOUNT' };
const USD = { currency: 'USD' };
const DAY = 'startDate=2026-03-02T00:00:00&endDate=2026-03-02T23:59:59';

let directory: string;
let server: Server;
let origin: string;
let toss: TossSimulator;
let now: Temporal.Instant;
let received: { headers: IncomingHttpHeaders; body: Json }[];
let receiverStatus: () => number | Promise<number>;

function start(): void {
  toss = new TossSimulator({
    merchants: ['KRW', 'USD', 'JPY'].map((currency) => ({
      id: currency,
      currency,
      clientKey: `test_ck_${currency}`,
      hasBillingContract: currency === 'KRW',
      secretKey: `test_sk_${currency}`,
    })),
    now: () => new Date(now.epochMilliseconds),
    webhookUrl: () => `${origin}/hook`,
    stateFile: join(directory, 'toss.json'),
  });
}

beforeEach(async () => {
  directory = await mkdtemp(join(tmpdir(), 'toss-'));
  now = Temporal.Instant.from('2026-03-02T10:00:00.12+09:00');
  received = [];
  receiverStatus = () => 200;
  start();
  server = express()
    .use('/toss-api', (request, response, next) => toss.api(request, response, next))
    .use(express.json())
    .use('/toss', (request, response, next) => toss.controls(request, response, next))
    .post('/hook', async ({ headers, body }, response) => {
      const status = await receiverStatus();
      received.push({ headers, body });
      response.sendStatus(status);
    })
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
});

afterEach(async () => {
  await toss.close();
  server.closeAllConnections();
  server.close();
  await rm(directory, { recursive: true });
});

async function send<Body>(path: string, body?: Json | string, headers = {}): Promise<Reply<Body>> {
  const response = await fetch(origin + path, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
  return { status: response.status, body: (await response.json()) as Body };
}

function api<Body = Json>(path: string, body?: Json | string, caller: Caller = {}): Promise<Reply<Body>> {
  const { currency = 'KRW', key, authorization = `Basic ${btoa(`test_sk_${currency}:`)}` } = caller;
  return send(`/toss-api/v1${path}`, body, { authorization, ...(key && { 'idempotency-key': key }) });
}

const control = (name: string, body?: Json): Promise<Reply> => send(`/toss/${name}`, body);
const confirm = (session: Json, caller?: Caller): Promise<Reply> => api('/payments/confirm', session, caller);
const lookUp = ({ paymentKey }: Json, caller?: Caller): Promise<Reply> =>
  api(`/payments/${paymentKey}`, undefined, caller);
const cancel = ({ paymentKey }: Json, body: Json = {}, caller?: Caller): Promise<Reply> =>
  api(`/payments/${paymentKey}/cancel`, { cancelReason: 'test', ...body }, caller);
const rows = async (query = DAY): Promise<Json[]> => (await api<Json[]>(`/transactions?${query}`)).body;
const refusal = (status: number, code: string): Reply => ({
  status,
  body: { code, message: expect.any(String) },
});

async function pay(options: Json = {}): Promise<Json> {
  return (await control('pay', { orderId, amount: 11000, ...options })).body;
}

async function confirmed(options: Json & Caller = {}): Promise<Json> {
  return (await confirm(await pay(options), options)).body;
}

function advance(duration: Temporal.DurationLike): void {
  now = now.toZonedDateTimeISO('UTC').add(duration).toInstant();
}

async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await condition())) await sleep(10);
}

describe('merchants', () => {
  it('refuses a key without its colon, and an unknown key', async () => {
    const session = await pay();
    const as = (text: string): Promise<Reply> => confirm(session, { authorization: `Basic ${btoa(text)}` });
    expect(await as('test_sk_KRW')).toEqual(refusal(403, 'INCORRECT_BASIC_AUTH_FORMAT'));
    expect(await as('test_sk_other:')).toEqual(refusal(401, 'UNAUTHORIZED_KEY'));
  });

  it('hides a payment from the merchants of other currencies', async () => {
    const payment = await confirmed(USD);
    expect(await lookUp(payment)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT'));
    expect(await api(`/payments/orders/${orderId}`)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT'));
    expect(await cancel(payment)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT'));
    expect(await rows()).toEqual([]);
  });
});

describe('confirm', () => {
  it('answers with Korean names, Korean time and the VAT inside the amount', async () => {
    expect(
      await confirmed({ amount: '15000', method: 'EASY_PAY', easyPayProvider: 'KAKAOPAY' }),
    ).toMatchObject({
      status: 'DONE',
      method: '간편결제',
      easyPay: { provider: '카카오페이' },
      vat: 1364,
      suppliedAmount: 13636,
      approvedAt: '2026-03-02T10:00:00+09:00',
    });
  });

  it('refuses an amount or orderId that the browser did not request', async () => {
    const session = await pay();
    expect(await confirm({ ...session, amount: 100 })).toEqual(refusal(403, 'FORBIDDEN_REQUEST'));
    expect(await confirm({ ...session, orderId: 'order_2' })).toEqual(refusal(403, 'FORBIDDEN_REQUEST'));
  });

  it('expires a payment after ten minutes without waiting for runDue', async () => {
    const [early, late] = [await pay(), await pay({ orderId: 'order_2' })];
    advance({ minutes: 10 });
    expect((await confirm(early)).status).toBe(200);
    advance({ seconds: 1 });
    expect(await confirm(late)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT_SESSION'));
    expect((await lookUp(late)).body.status).toBe('EXPIRED');
  });

  it('approves one payment per order, once', async () => {
    const [first, second] = [await pay(), await pay()];
    await confirm(first);
    expect(await confirm(first)).toEqual(refusal(400, 'ALREADY_PROCESSED_PAYMENT'));
    expect(await confirm(second)).toEqual(refusal(400, 'DUPLICATED_ORDER_ID'));
    expect((await pay()).error).toBe('DUPLICATED_ORDER_ID');
  });

  it('finds an unconfirmed payment by paymentKey but not by orderId', async () => {
    expect((await lookUp(await pay())).body.status).toBe('IN_PROGRESS');
    expect(await api(`/payments/orders/${orderId}`)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT'));
  });

  it.each<[Json, string]>([
    [{ amount: 10.5 }, '10.5'],
    [{ amount: 0 }, 'positive'],
    [{ amount: '1.999', ...USD }, '1.999'],
    [{ currency: 'EUR' }, 'EUR'],
    [{ orderId: 'short' }, 'orderId'],
    [{ ...ACCOUNT, ...USD }, 'only KRW'],
    [{ method: 'FOREIGN_EASY_PAY' }, 'only USD'],
  ])('opens no payment for %j and names the cause', async (options, cause) => {
    expect((await pay(options)).message).toContain(cause);
    expect((await control('payments')).body).toEqual({ items: [] });
  });
});

describe('cancel', () => {
  it('stays PARTIAL_CANCELED when the remainder is canceled, with VAT shrinking to nothing', async () => {
    const payment = await confirmed();
    expect((await cancel(payment, { cancelAmount: 3300 })).body).toMatchObject({
      vat: 700,
      balanceAmount: 7700,
    });
    expect(await cancel(payment, { cancelAmount: 7701 })).toEqual(refusal(403, 'NOT_CANCELABLE_AMOUNT'));
    expect((await cancel(payment)).body).toMatchObject({
      status: 'PARTIAL_CANCELED',
      vat: 0,
      balanceAmount: 0,
    });
    expect(await cancel(payment)).toEqual(refusal(403, 'NOT_CANCELABLE_AMOUNT'));
  });

  it('cancels in full once, and only when refundableAmount is the balance', async () => {
    const payment = await confirmed();
    expect(await cancel(payment, { refundableAmount: 1 })).toEqual(
      refusal(400, 'NOT_MATCHES_REFUNDABLE_AMOUNT'),
    );
    expect((await cancel(payment, { refundableAmount: 11000 })).body.status).toBe('CANCELED');
    expect(await cancel(payment)).toEqual(refusal(400, 'ALREADY_CANCELED_PAYMENT'));
  });

  it('counts dollars without drift', async () => {
    const payment = await confirmed({ amount: '19.990', ...USD });
    await cancel(payment, { cancelAmount: 0.1 }, USD);
    const { body } = await cancel(payment, { cancelAmount: 0.2 }, USD);
    expect(body).toMatchObject({ totalAmount: 19.99, balanceAmount: 19.69 });
  });

  it('needs the currency for a partial PayPal cancel', async () => {
    const payment = await confirmed({ method: 'FOREIGN_EASY_PAY', ...USD });
    expect(await cancel(payment, { cancelAmount: 1 }, USD)).toEqual(refusal(400, 'INVALID_REQUEST'));
    expect((await cancel(payment, { cancelAmount: 1, ...USD }, USD)).status).toBe(200);
  });

  it.each([
    ['MOBILE_PHONE', 29],
    ['TRANSFER', 179],
    ['CARD', 364],
  ])('ends the refund period of %s', async (method, days) => {
    const payment = await confirmed({ method });
    advance({ days });
    expect((await cancel(payment, { cancelAmount: 1 })).status).toBe(200);
    advance({ days: 1 });
    expect(await cancel(payment)).toEqual(refusal(403, 'EXCEED_MAX_REFUND_DUE'));
  });
});

describe('virtual accounts', () => {
  it('gives the secret on confirm and never on lookup', async () => {
    const payment = await confirmed(ACCOUNT);
    expect(payment).toMatchObject({
      status: 'WAITING_FOR_DEPOSIT',
      approvedAt: null,
      secret: expect.any(String),
    });
    expect((await api(`/payments/orders/${orderId}`)).body.secret).toBeNull();
  });

  it('lapses after seven days without a webhook or a new status', async () => {
    const payment = await confirmed(ACCOUNT);
    advance({ days: 7, seconds: 1 });
    await toss.runDue();
    expect(received).toHaveLength(1);
    expect((await lookUp(payment)).body).toMatchObject({
      status: 'WAITING_FOR_DEPOSIT',
      virtualAccount: { expired: true },
    });
    expect((await control('deposit', { orderId })).status).toBe(409);
  });

  it('cancels an unpaid account only in full', async () => {
    const payment = await confirmed(ACCOUNT);
    expect(await cancel(payment, { cancelAmount: 1 })).toEqual(
      refusal(403, 'NOT_ALLOWED_PARTIAL_REFUND_WAITING_DEPOSIT'),
    );
    expect((await cancel(payment)).body.status).toBe('CANCELED');
  });

  it('refunds a paid account only to a valid bank account, except in the dashboard', async () => {
    const payment = await confirmed(ACCOUNT);
    await control('deposit', { orderId });
    const refundTo = (account: Json): Promise<Reply> =>
      cancel(payment, {
        cancelAmount: 1,
        refundReceiveAccount: { holderName: 'Kim', accountNumber: '12', ...account },
      });
    expect(await cancel(payment)).toEqual(refusal(400, 'INVALID_REFUND_ACCOUNT_INFO'));
    expect(await refundTo({ bankCode: '20' })).toEqual(refusal(400, 'INVALID_BANK'));
    expect(await refundTo({ bank: '20', accountNumber: '1-2' })).toEqual(
      refusal(400, 'INVALID_REFUND_ACCOUNT_NUMBER'),
    );
    expect((await refundTo({ bank: '20' })).status).toBe(200);
    expect((await control('cancel', { orderId })).body.balanceAmount).toBe(0);
  });

  it('leaves no trace of a reversal in the transactions', async () => {
    const payment = await confirmed(ACCOUNT);
    await control('deposit', { orderId });
    await control('reverse-deposit', { orderId });
    expect((await lookUp(payment)).body).toMatchObject({ status: 'WAITING_FOR_DEPOSIT', approvedAt: null });
    expect(await rows()).toMatchObject([{ status: 'DONE' }]);
  });
});

describe('transactions', () => {
  it('pages through one row per approval or cancel', async () => {
    const payment = await confirmed();
    await cancel(payment, { cancelAmount: 1000 });
    await cancel(payment);
    const first = await rows(`${DAY}&limit=2`);
    expect(first).toMatchObject([{ amount: 11000 }, { amount: 1000 }]);
    expect(await rows(`${DAY}&limit=2&startingAfter=${first[1]?.transactionKey}`)).toMatchObject([
      { amount: 10000 },
    ]);
  });

  it('reads a bare endDate as midnight, and 23:59:59 as the whole last second', async () => {
    now = Temporal.Instant.from('2026-03-02T23:59:59.5+09:00');
    await confirmed();
    expect(await rows('startDate=2026-03-02&endDate=2026-03-02')).toEqual([]);
    expect(await rows()).toHaveLength(1);
  });

  it.each([
    `${DAY}Z`,
    `${DAY}%2B09:00`,
    `${DAY}&limit=5001`,
    `${DAY}&startingAfter=x`,
    'startDate=2026-02-30&endDate=2026-03-02',
  ])('refuses the query %s', async (query) => {
    expect(await api(`/transactions?${query}`)).toEqual(refusal(400, 'INVALID_REQUEST'));
  });
});

describe('idempotency keys and faults', () => {
  const keyed = { key: 'key-1' };

  it('replays an error for 15 days, whatever the body', async () => {
    const first = await confirm({ ...(await pay()), amount: 1 }, keyed);
    advance({ days: 14, hours: 23 });
    expect(await confirm(await pay(), keyed)).toEqual(first);
    expect(await api('/payments/confirm', '{', keyed)).toEqual(first);
    advance({ hours: 1 });
    expect((await confirm(await pay(), keyed)).status).toBe(200);
  });

  it('keeps a key to one URL and to 300 characters', async () => {
    const session = await pay();
    expect(await confirm(session, { key: 'k'.repeat(301) })).toEqual(refusal(400, 'INVALID_IDEMPOTENCY_KEY'));
    await confirm(session, keyed);
    expect((await cancel(session, {}, keyed)).body.status).toBe('CANCELED');
  });

  it('answers 409 during a delay, which close ends', async () => {
    const session = await pay();
    await control('faults', { operation: 'confirm', fault: 'delay', delayMs: 600_000 });
    const delayed = confirm(session, keyed);
    await until(async () => (await lookUp(session)).body.status === 'DONE');
    expect(await confirm(session, keyed)).toEqual(refusal(409, 'IDEMPOTENT_REQUEST_PROCESSING'));
    await toss.close();
    expect((await delayed).status).toBe(200);
  });

  it('does the work behind a dropped response and replays its answer', async () => {
    const session = await pay();
    await control('faults', { operation: 'confirm', fault: 'drop-response' });
    await expect(confirm(session, keyed)).rejects.toThrow();
    expect((await lookUp(session)).body.status).toBe('DONE');
    expect((await confirm(session, keyed)).body.status).toBe('DONE');
  });

  it('does no work behind an error, and spends no fault on its replay', async () => {
    const session = await pay();
    await control('faults', { operation: 'confirm', fault: 'error', times: 2 });
    for (const key of ['a', 'a', 'b']) expect((await confirm(session, { key })).status).toBe(500);
    expect((await confirm(session, { key: 'c' })).status).toBe(200);
  });

  it('aborts a declined payment and lets the order be paid again', async () => {
    const session = await pay();
    await control('faults', { operation: 'confirm', fault: 'decline' });
    expect(await confirm(session)).toEqual(refusal(403, 'REJECT_CARD_PAYMENT'));
    expect((await lookUp(session)).body.status).toBe('ABORTED');
    expect((await confirmed()).status).toBe('DONE');
  });

  it('clears the faults of one operation only', async () => {
    const payment = await confirmed();
    await control('faults', { operation: 'lookup', fault: 'decline', times: 9 });
    await control('faults', { operation: 'cancel', fault: 'decline' });
    expect(await api(`/transactions?${DAY}`)).toEqual(refusal(404, 'NOT_FOUND_PAYMENT'));
    await control('faults', { operation: 'lookup', times: 0 });
    expect((await lookUp(payment)).status).toBe(200);
    expect(await cancel(payment)).toEqual(refusal(400, 'REFUND_REJECTED'));
  });
});

describe('webhooks', () => {
  it('reports a deposit twice, unsigned, before the control answers', async () => {
    const { secret } = await confirmed(ACCOUNT);
    await toss.runDue();
    received = [];
    receiverStatus = () => sleep(50, 200);
    await control('deposit', { orderId });
    const createdAt = '2026-03-02T10:00:00.12';
    expect(received.map(({ body }) => body)).toEqual(
      expect.arrayContaining([
        { createdAt, secret, status: 'DONE', orderId, transactionKey: expect.any(String) },
        { createdAt, eventType: 'PAYMENT_STATUS_CHANGED', data: expect.objectContaining({ status: 'DONE' }) },
      ]),
    );
    expect(received[0]?.headers).not.toHaveProperty('tosspayments-webhook-signature');
  });

  it('does not hold an API answer back for the receiver', async () => {
    receiverStatus = () => new Promise(() => undefined);
    const outcome = await Promise.race([confirmed(), sleep(5000, 'held back', { ref: false })]);
    expect(outcome).toMatchObject({ status: 'DONE' });
  });

  it('retries anything but 200 seven times, at growing gaps', async () => {
    receiverStatus = () => 204;
    await confirmed();
    for (const [index, minutes] of [1, 4, 16, 64, 256, 1024, 4096].entries()) {
      advance({ minutes: minutes - 1, seconds: 59 });
      await toss.runDue();
      expect(received).toHaveLength(index + 1);
      advance({ seconds: 1 });
      await Promise.all([toss.runDue(), toss.runDue()]);
    }
    advance({ days: 30 });
    await toss.runDue();
    const counts = received.map(({ headers }) => headers['tosspayments-webhook-transmission-retried-count']);
    expect(counts).toEqual([...'01234567']);
  });

  it('reports every expiry before runDue returns, however many there are', async () => {
    await Promise.all(Array.from({ length: 80 }, () => pay()));
    advance({ minutes: 11 });
    await toss.runDue();
    expect(received).toHaveLength(80);
  });

  it('drops for good what happens while it is switched off', async () => {
    await control('webhooks', { enabled: false });
    await confirmed();
    await pay({ orderId: 'order_2' });
    advance({ minutes: 11 });
    await control('webhooks', { enabled: true });
    await toss.runDue();
    expect(received).toEqual([]);
  });
});

describe('restart', () => {
  it('keeps payments, transactions, keys and retries, but not faults or the webhook switch', async () => {
    receiverStatus = () => 500;
    const session = await pay();
    const first = await confirm(session, { key: 'key-1' });
    await toss.runDue();
    await control('faults', { operation: 'lookup', fault: 'error' });
    await control('webhooks', { enabled: false });
    await toss.close();
    start();
    expect(await api(`/payments/orders/${orderId}`)).toEqual(first);
    expect(await confirm(session, { key: 'key-1' })).toEqual(first);
    expect(await rows()).toHaveLength(1);
    advance({ minutes: 1 });
    await toss.runDue();
    expect(received).toHaveLength(2);
  });

  it('saves without waiting for a close', async () => {
    const session = await pay();
    await until(() => existsSync(join(directory, 'toss.json')));
    start();
    expect((await confirm(session)).status).toBe(200);
  });
});
