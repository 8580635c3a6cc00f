import express, { type NextFunction, type Request, type Response, type Router } from 'express';
import { z } from 'zod';
import { METHODS } from '../methods.js';
import { toTossUnits } from '../money.js';
import { finishPaymentWindow, takesCurrency } from '../payment-window.js';
import type { Services } from '../services.js';
import { parseRequest, TossError } from '../toss-error.js';
import { billingPage, paymentPage, refusalPage } from './pages.js';
import { readBillingRequest, readPaymentRequest } from './requests.js';
import { SDK_SCRIPT } from './script.js';

const FAILURES = {
  cancel: { code: 'PAY_PROCESS_CANCELED', message: '구매자가 취소했습니다.' },
  reject: { code: 'REJECT_CARD_COMPANY', message: '카드사가 거절했습니다.' },
};

const billingForm = z.object({ outcome: z.enum(['approve', 'cancel', 'reject']) });
const paymentForm = billingForm.extend({ method: z.enum(METHODS) });

/** Stands in for Toss's browser SDK v2 and the windows that it opens. */
export function sdkRouter(services: Services): Router {
  return express
    .Router({ strict: true })
    .use(express.urlencoded({ extended: false }))
    .get('/v2/standard', (_request, response) => response.type('js').send(SDK_SCRIPT))
    .get('/payment', ({ query }, response) => {
      const request = readPaymentRequest(services.merchants, query);
      response.send(
        paymentPage(
          request,
          METHODS.filter((method) => takesCurrency(method, request.currency)),
        ),
      );
    })
    .post('/payment', (request, response) => response.redirect(303, finishPayment(services, request)))
    .get('/billing', ({ query }, response) => {
      readBillingRequest(services.merchants, query);
      response.send(billingPage());
    })
    .post('/billing', (request, response) => response.redirect(303, finishBilling(services, request)))
    .use(showRefusal);
}

function finishPayment({ merchants, ledger, now }: Services, { query, body }: Request): string {
  const request = readPaymentRequest(merchants, query);
  const { outcome, method } = parseRequest(paymentForm, body);
  const { mId, orderId, successUrl, failUrl } = request;
  // A shop cannot count on the order id after a failure, so one of the two leaves it out.
  if (outcome === 'cancel') return withQuery(failUrl, FAILURES.cancel);
  if (outcome === 'reject') return withQuery(failUrl, { ...FAILURES.reject, orderId });
  const { paymentKey, total, currency } = finishPaymentWindow(ledger, mId, { ...request, method }, now());
  const amount = String(toTossUnits(total, currency));
  return withQuery(successUrl, { paymentType: 'NORMAL', orderId, paymentKey, amount });
}

function finishBilling({ merchants, cards }: Services, { query, body }: Request): string {
  const { customerKey, successUrl, failUrl } = readBillingRequest(merchants, query);
  const { outcome } = parseRequest(billingForm, body);
  if (outcome !== 'approve') return withQuery(failUrl, FAILURES[outcome]);
  return withQuery(successUrl, { customerKey, authKey: cards.authorize(customerKey) });
}

function withQuery(address: string, values: Record<string, string>): string {
  const url = new URL(address);
  for (const [name, value] of Object.entries(values)) url.searchParams.append(name, value);
  return url.href;
}

function showRefusal(error: unknown, _request: Request, response: Response, next: NextFunction): void {
  if (error instanceof TossError) response.status(error.status).send(refusalPage(error));
  else next(error);
}
