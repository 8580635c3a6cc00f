import { randomUUID } from 'node:crypto';
import { Router } from 'express';
import { z } from 'zod';
import { deliver, type StoreHook } from './store-hook.js';

const paymentRequest = z.strictObject({
  service: z.string(),
  plan: z.string().optional(),
  email: z.string(),
  option: z.string().optional(),
  membership: z.boolean().default(false),
  orderId: z.string().default(() => randomUUID()),
});

/** Sends Latpeed's older format, which is the one that receivers agree on. */
export class LatpeedStandIn {
  readonly controls = Router();

  constructor(hook: StoreHook, now: () => Date) {
    for (const [control, status] of Object.entries({ pay: 'SUCCESS', cancel: 'CANCEL' })) {
      this.controls.post(`/${control}`, async (request, response) => {
        const { service, plan, membership, ...payment } = paymentRequest.parse(request.body);
        const body = JSON.stringify({
          type: membership ? 'MEMBERSHIP_PAYMENT' : 'NORMAL_PAYMENT',
          payment: { ...payment, status, name: '구매자', amount: 9900, method: 'CARD', date: now() },
        });
        const stamp = Date.now();
        const digest = hook.sign(stamp, body);
        const headers: Record<string, string> = digest
          ? { 'x-latpeed-timestamp': String(stamp), 'x-latpeed-signature': `sha256=${digest}` }
          : {};
        const query = new URLSearchParams({ service, ...(plan && { plan }) }).toString();
        const answer = await deliver(
          `${hook.url()}&${query}`,
          { 'content-type': 'application/json', ...headers },
          body,
        );
        response.json({ orderId: payment.orderId, body, answer });
      });
    }
  }
}
