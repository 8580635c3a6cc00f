import { setTimeout as sleep } from 'node:timers/promises';
import type { Request, RequestHandler } from 'express';
import type { Fault, Operation } from './faults.js';
import { type Answer, idempotencyScope } from './idempotency.js';
import { authenticate, type TossMerchant } from './merchants.js';
import { expireLatePayments, type Services } from './services.js';
import { TossError } from './toss-error.js';

export interface Call {
  request: Request;
  merchant: TossMerchant;
  declined: boolean;
}

/** Surrounds one operation with what all of them share: authentication, idempotency and faults. */
export function endpoint(
  services: Services,
  operation: Operation | null,
  work: (call: Call) => Answer['body'],
): RequestHandler {
  const { merchants, idempotency, faults, closing } = services;
  return async (request, response) => {
    const merchant = authenticate(merchants, request.get('authorization'));
    expireLatePayments(services);

    const key = request.method === 'POST' ? request.get('idempotency-key') : undefined;
    const scope = key === undefined ? undefined : idempotencyScope(merchant.id, request.url, key);
    const replay = scope === undefined ? undefined : idempotency.replay(scope);
    if (replay) {
      response.status(replay.status).json(replay.body);
      return;
    }

    const { fault, delayMs } = (operation && faults.take(operation)) ?? {};
    const answer = answerOf(fault, () => work({ request, merchant, declined: fault === 'decline' }));
    if (scope) idempotency.hold(scope, answer);
    if (fault === 'delay') await sleep(delayMs, undefined, { signal: closing }).catch(() => undefined);
    if (scope) idempotency.release(scope);

    if (fault === 'drop-response') request.socket.destroy();
    else if (answer.body === undefined) response.status(answer.status).end();
    else response.status(answer.status).json(answer.body);
  };
}

export function errorAnswer({ status, code, message }: TossError): Answer {
  return { status, body: { code, message } };
}

function answerOf(fault: Fault['fault'], work: () => Answer['body']): Answer {
  if (fault === 'error') {
    return errorAnswer(new TossError('FAILED_INTERNAL_SYSTEM_PROCESSING', 'Internal processing failed.'));
  }
  try {
    return { status: 200, body: work() };
  } catch (error) {
    if (error instanceof TossError) return errorAnswer(error);
    throw error;
  }
}
