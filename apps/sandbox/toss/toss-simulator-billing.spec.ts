import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from '@jest/globals';
import express from 'express';
import { TossSimulator } from './index.js';

type Json = Record<string, unknown>;
interface Reply {
  status: number;
  body: Json;
}

const customerKey = 'customer_1';
const orderId = 'order_1';
const KEYED = { 'idempotency-key': 'key_1' };

let directory: string;
let server: Server;
let origin: string;
let toss: TossSimulator;
let webhooks: number;

function start(): void {
  toss = new TossSimulator({
    merchants: ['KRW', 'USD'].map((currency) => ({
      id: currency,
      currency,
      clientKey: `test_ck_${currency}`,
      hasBillingContract: currency === 'KRW',
      secretKey: currency,
    })),
    now: () => new Date('2026-03-02T10:00:00+09:00'),
    webhookUrl: () => `${origin}/hook`,
    stateFile: join(directory, 'toss.json'),
  });
}

beforeEach(async () => {
  directory = await mkdtemp(join(tmpdir(), 'toss-'));
  webhooks = 0;
  start();
  server = express()
    .use('/api', (request, response, next) => toss.api(request, response, next))
    .use('/toss', express.json(), (request, response, next) => toss.controls(request, response, next))
    .post('/hook', (_request, response) => response.json((webhooks += 1)))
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

const basic = (secretKey: string): Record<string, string> => ({
  authorization: `Basic ${btoa(`${secretKey}:`)}`,
});

async function send(path: string, body?: Json, headers = {}): Promise<Reply> {
  const response = await fetch(origin + path, {
    method: body ? 'POST' : 'GET',
    headers: { 'content-type': 'application/json', ...basic('KRW'), ...headers },
    body: JSON.stringify(body),
  });
  return { status: response.status, body: (await response.json()) as Json };
}

const keyPath = ({ billingKey }: Json): string => `/api/v1/billing/${encodeURIComponent(String(billingKey))}`;
const register = async (): Promise<Json> => (await send('/toss/card', { customerKey })).body;
const issue = (body: Json, headers = {}): Promise<Reply> =>
  send('/api/v1/billing/authorizations/issue', body, headers);
const savedCard = async (): Promise<Json> => (await issue(await register())).body;
const charge = (card: Json, body: Json = {}, headers = {}): Promise<Reply> =>
  send(keyPath(card), { customerKey, orderId, orderName: 'Renewal', amount: 11000, ...body }, headers);
const remove = (card: Json): Promise<Response> =>
  fetch(origin + keyPath(card), { method: 'DELETE', headers: basic('KRW') });
const lookUp = (): Promise<Reply> => send(`/api/v1/payments/orders/${orderId}`);
const refusal = (status: number, code: string): Reply => ({
  status,
  body: { code, message: expect.any(String) },
});

describe('billing keys', () => {
  it('issues one key for an authKey, to its own customer', async () => {
    const auth = await register();
    expect(await issue({ ...auth, customerKey: 'other' })).toEqual(refusal(400, 'NOT_MATCHES_CUSTOMER_KEY'));
    const issued = await issue(auth, KEYED);
    expect(issued.body).toMatchObject({ customerKey, billingKey: expect.stringMatching(/\/.*=/) });
    expect(await issue(auth, KEYED)).toEqual(issued);
    expect(await issue(auth)).toEqual(refusal(400, 'INVALID_BILLING_AUTH'));
    expect((await savedCard()).cardNumber).not.toBe(issued.body.cardNumber);
  });

  it('deletes a key once', async () => {
    const card = await savedCard();
    const response = await remove(card);
    expect([response.status, await response.text()]).toEqual([200, '']);
    expect(await (await remove(card)).json()).toMatchObject({ code: 'NOT_FOUND_BILLING' });
    expect(await charge(card)).toEqual(refusal(400, 'ALREADY_REMOVED_BILLING_KEY'));
    expect((await send('/toss/cards')).body.items).toEqual([
      { customerKey, billingKey: card.billingKey, deleted: true },
    ]);
  });

  it('keeps keys and authKeys over a restart', async () => {
    const [card, auth] = [await savedCard(), await register()];
    await toss.close();
    start();
    expect([(await charge(card)).status, (await issue(auth)).status]).toEqual([200, 200]);
  });

  it('opens a state file that has no keys', async () => {
    await toss.close();
    const state = { payments: [], transactions: [], idempotency: [], webhooks: [] };
    await writeFile(join(directory, 'toss.json'), JSON.stringify(state));
    start();
    expect((await send('/toss/cards')).body).toEqual({ items: [] });
  });
});

describe('charges', () => {
  it('makes a payment like any other, without a webhook', async () => {
    const card = await savedCard();
    const paid = await charge(card);
    expect(paid.body).toMatchObject({ type: 'BILLING', status: 'DONE', card: { number: card.cardNumber } });
    expect(await lookUp()).toEqual(paid);
    expect((await send('/api/v1/transactions?startDate=2026-03-02&endDate=2026-03-03')).body).toMatchObject([
      { orderId },
    ]);
    expect(await charge(card)).toEqual(refusal(400, 'DUPLICATED_ORDER_ID'));
    await toss.runDue();
    expect(webhooks).toBe(0);
    const canceled = await send(`/api/v1/payments/${paid.body.paymentKey}/cancel`, { cancelReason: 'test' });
    expect(canceled.body.status).toBe('CANCELED');
  });

  it('refuses a wrong key, customer, amount or merchant', async () => {
    const card = await savedCard();
    expect(await charge({ billingKey: 'other' })).toEqual(refusal(400, 'INVALID_BILL_KEY_REQUEST'));
    expect(await charge(card, { customerKey: 'other' })).toEqual(refusal(400, 'NOT_MATCHES_CUSTOMER_KEY'));
    expect(await charge(card, { amount: 99 })).toEqual(refusal(400, 'BELOW_MINIMUM_AMOUNT'));
    expect(await charge(card, {}, basic('USD'))).toEqual(refusal(400, 'NOT_SUPPORTED_METHOD'));
  });

  it.each([
    ['decline', 403, 'REJECT_CARD_PAYMENT'],
    ['error', 500, 'FAILED_INTERNAL_SYSTEM_PROCESSING'],
  ])('leaves the order unpaid after the fault %s, and replays it', async (fault, status, code) => {
    const card = await savedCard();
    await send('/toss/faults', { operation: 'charge', fault });
    expect(await charge(card, {}, KEYED)).toEqual(refusal(status, code));
    expect(await charge(card, {}, KEYED)).toEqual(refusal(status, code));
    expect((await lookUp()).status).toBe(404);
    expect((await charge(card)).status).toBe(200);
  });

  it('charges once when the response is dropped', async () => {
    const card = await savedCard();
    await send('/toss/faults', { operation: 'charge', fault: 'drop-response' });
    await expect(charge(card, {}, KEYED)).rejects.toThrow();
    expect((await lookUp()).body.status).toBe('DONE');
    expect(await charge(card, {}, KEYED)).toEqual(await lookUp());
  });
});
