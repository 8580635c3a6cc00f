import express, { type RequestHandler, type Router } from 'express';
import { z } from 'zod';
import { customerKeyField } from './cards.js';
import { faultRequest } from './faults.js';
import { toTossUnits } from './money.js';
import { paymentJsonWithSecret } from './payment-json.js';
import { amountField, finishPaymentWindow, orderIdField, payRequest } from './payment-window.js';
import type { Payment } from './payment.js';
import { expireLatePayments, type Services } from './services.js';
import { parseRequest, TossError } from './toss-error.js';

const orderRequest = z.object({ orderId: orderIdField });
const dashboardCancelRequest = orderRequest.extend({ amount: amountField.optional() });
const cardRequest = z.object({ customerKey: customerKeyField });
const deletionRequest = z.object({ billingKey: z.string() });
const switchRequest = z.object({ enabled: z.boolean() });

type Control = (services: Services, body: unknown) => object | Promise<object>;

export function controlsRouter(services: Services): Router {
  return express
    .Router()
    .post('/pay', handle(services, pay))
    .post('/deposit', handle(services, deposit))
    .post('/reverse-deposit', handle(services, reverseDeposit))
    .post('/cancel', handle(services, cancel))
    .post('/card', handle(services, registerCard))
    .post('/delete-card', handle(services, deleteCard))
    .get('/cards', handle(services, listCards))
    .post('/faults', handle(services, setFault))
    .get(
      '/faults',
      handle(services, ({ faults }) => ({ items: faults.list() })),
    )
    .post('/webhooks', handle(services, switchWebhooks))
    .get('/payments', handle(services, listPayments));
}

function handle(services: Services, control: Control): RequestHandler {
  return async (request, response) => {
    expireLatePayments(services);
    try {
      response.json(await control(services, request.body));
    } catch (error) {
      if (!(error instanceof TossError)) throw error;
      response.status(error.status).json({ error: error.code, message: error.message });
    }
  };
}

function pay({ merchants, ledger, now }: Services, body: unknown): object {
  const request = parseRequest(payRequest, body);
  const merchant = merchants.find(({ currency }) => currency === request.currency);
  if (!merchant) throw new TossError('INVALID_REQUEST', `currency: no merchant takes ${request.currency}`);
  const { paymentKey, orderId, total, currency } = finishPaymentWindow(ledger, merchant.id, request, now());
  return { paymentKey, orderId, amount: toTossUnits(total, currency) };
}

function deposit(services: Services, body: unknown): Promise<object> {
  const { orderId } = parseRequest(orderRequest, body);
  return changePayment(services, orderId, (payment) => services.approvals.deposit(payment));
}

function reverseDeposit(services: Services, body: unknown): Promise<object> {
  const { orderId } = parseRequest(orderRequest, body);
  return changePayment(services, orderId, (payment) => services.approvals.reverseDeposit(payment));
}

function cancel(services: Services, body: unknown): Promise<object> {
  const { orderId, amount } = parseRequest(dashboardCancelRequest, body);
  return changePayment(services, orderId, (payment) =>
    services.cancellations.cancelInDashboard(payment, amount),
  );
}

async function changePayment(
  { ledger, webhooks, now }: Services,
  orderId: string,
  change: (payment: Payment) => void,
): Promise<object> {
  const payment = ledger.findConfirmedAtAnyMerchant(orderId);
  if (!payment) throw new TossError('NOT_FOUND_PAYMENT', `Order ${orderId} has no confirmed payment.`);
  change(payment);
  await webhooks.announce(payment);
  return paymentJsonWithSecret(payment, now());
}

function registerCard({ cards }: Services, body: unknown): object {
  const { customerKey } = parseRequest(cardRequest, body);
  return { authKey: cards.authorize(customerKey), customerKey };
}

async function deleteCard({ cards, webhooks }: Services, body: unknown): Promise<object> {
  const { billingKey } = parseRequest(deletionRequest, body);
  cards.delete(billingKey);
  await webhooks.announceDeletion(billingKey);
  return { deleted: true };
}

function listCards({ cards }: Services): object {
  return {
    items: cards.list().map(({ customerKey, billingKey, deleted }) => ({ customerKey, billingKey, deleted })),
  };
}

function setFault({ faults }: Services, body: unknown): object {
  const fault = parseRequest(faultRequest, body);
  faults.set(fault);
  return fault;
}

async function switchWebhooks({ webhooks }: Services, body: unknown): Promise<object> {
  if (parseRequest(switchRequest, body).enabled) webhooks.enabled = true;
  else await webhooks.switchOff();
  return { enabled: webhooks.enabled };
}

function listPayments({ ledger, now }: Services): object {
  return { items: ledger.payments().map((payment) => paymentJsonWithSecret(payment, now())) };
}
