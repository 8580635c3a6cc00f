import express, { type NextFunction, type Request, type Response, type Router } from 'express';
import { confirmRequest } from './approvals.js';
import { cancelRequest } from './cancellations.js';
import { cardJson } from './card-json.js';
import { issueRequest } from './cards.js';
import { chargeRequest, prepareCharge } from './charges.js';
import { type Call, endpoint, errorAnswer } from './endpoint.js';
import type { Operation } from './faults.js';
import { requireBillingContract } from './merchants.js';
import { paymentJson, paymentJsonWithSecret } from './payment-json.js';
import type { Payment } from './payment.js';
import type { Services } from './services.js';
import { parseRequest, TossError } from './toss-error.js';
import { listTransactions, transactionQuery } from './transaction-list.js';

type Work = (services: Services, call: Call) => object | undefined;

export function apiRouter(services: Services): Router {
  const handle = (operation: Operation | null, work: Work): express.Handler =>
    endpoint(services, operation, (call) => work(services, call));

  return (
    express
      .Router({ caseSensitive: true })
      // Read as text: a repeated idempotency key is replayed even when its body is not valid JSON.
      .use(express.text({ type: 'application/json' }))
      .post('/v1/payments/confirm', handle('confirm', confirm))
      .post('/v1/payments/:paymentKey/cancel', handle('cancel', cancel))
      .get('/v1/payments/orders/:orderId', handle('lookup', lookUpByOrderId))
      .get('/v1/payments/:paymentKey', handle('lookup', lookUpByPaymentKey))
      .get('/v1/transactions', handle('lookup', transactions))
      .post('/v1/billing/authorizations/issue', handle(null, issueBillingKey))
      .post('/v1/billing/:billingKey', handle('charge', charge))
      .delete('/v1/billing/:billingKey', handle(null, deleteBillingKey))
      .use(unknownRoute, sendError)
  );
}

function confirm({ approvals, webhooks, now }: Services, { request, merchant, declined }: Call): object {
  const payment = approvals.findConfirmable(merchant.id, parseRequest(confirmRequest, jsonBody(request)));
  if (declined) {
    const rejection = cardRejection();
    approvals.abort(payment, rejection);
    void webhooks.announce(payment);
    throw rejection;
  }
  approvals.confirm(payment);
  void webhooks.announce(payment);
  return paymentJsonWithSecret(payment, now());
}

function cancel(services: Services, { request, merchant, declined }: Call): object {
  const { ledger, cancellations, webhooks, now } = services;
  const body = parseRequest(cancelRequest, jsonBody(request));
  const payment = found(ledger.find(merchant.id, String(request.params.paymentKey)));
  if (declined) throw new TossError('REFUND_REJECTED', 'The refund was rejected.');
  cancellations.cancelByApi(payment, body);
  void webhooks.announce(payment);
  return paymentJson(payment, now());
}

function lookUpByOrderId({ ledger, now }: Services, { request, merchant, declined }: Call): object {
  if (declined) throw notFound();
  return paymentJson(found(ledger.findConfirmed(merchant.id, String(request.params.orderId))), now());
}

function lookUpByPaymentKey({ ledger, now }: Services, { request, merchant, declined }: Call): object {
  if (declined) throw notFound();
  return paymentJson(found(ledger.find(merchant.id, String(request.params.paymentKey))), now());
}

function transactions({ ledger }: Services, { request, merchant, declined }: Call): object {
  if (declined) throw notFound();
  return listTransactions(ledger.transactions(merchant.id), parseRequest(transactionQuery, request.query));
}

function issueBillingKey({ cards }: Services, { request, merchant }: Call): object {
  requireBillingContract(merchant);
  return cardJson(cards.issue(parseRequest(issueRequest, jsonBody(request))), merchant.id);
}

/** Toss sends no webhook for a charge, whatever its outcome. */
function charge({ cards, ledger, approvals, now }: Services, { request, merchant, declined }: Call): object {
  requireBillingContract(merchant);
  const body = parseRequest(chargeRequest, jsonBody(request));
  const card = cards.findChargeable(String(request.params.billingKey), body.customerKey);
  const payment = prepareCharge(ledger, merchant, card, body, now());
  if (declined) {
    const rejection = cardRejection();
    approvals.abort(payment, rejection);
    throw rejection;
  }
  approvals.confirm(payment);
  return paymentJson(payment, now());
}

function deleteBillingKey({ cards, webhooks }: Services, { request, merchant }: Call): undefined {
  requireBillingContract(merchant);
  const billingKey = String(request.params.billingKey);
  cards.delete(billingKey);
  void webhooks.announceDeletion(billingKey);
}

function cardRejection(): TossError {
  return new TossError('REJECT_CARD_PAYMENT', 'The card is over its limit or out of funds.');
}

function found(payment: Payment | undefined): Payment {
  if (!payment) throw notFound();
  return payment;
}

function notFound(): TossError {
  return new TossError('NOT_FOUND_PAYMENT', 'There is no such payment.');
}

function jsonBody(request: Request): unknown {
  try {
    return JSON.parse(String(request.body));
  } catch {
    throw new TossError('INVALID_REQUEST', 'The body must be JSON, sent as application/json.');
  }
}

function unknownRoute(request: Request): never {
  throw new TossError('NOT_FOUND', `There is no ${request.method} ${request.path}.`);
}

function sendError(error: unknown, _request: Request, response: Response, next: NextFunction): void {
  // Express marks what it could not read, such as an oversized body or a bad escape, with a 4xx status.
  if (!(error instanceof Error && 'status' in error && Number(error.status) < 500)) {
    next(error);
    return;
  }
  const refusal = error instanceof TossError ? error : new TossError('INVALID_REQUEST', error.message);
  const { status, body } = errorAnswer(refusal);
  response.status(status).json(body);
}
