import { randomBytes } from 'node:crypto';
import { Router } from 'express';
import { z } from 'zod';
import { apiSale, type Sale, salePing, subscriptionPing } from './gumroad-shapes.js';
import { type Answer, deliver, type StoreHook } from './store-hook.js';

const PAGE_SIZE = 10;

const ping = z.boolean().default(true);
const saleRequest = z.strictObject({
  productId: z.string(),
  email: z.string(),
  recurrence: z.enum(['monthly', 'quarterly', 'biannually', 'yearly', 'every_two_years']).optional(),
  giftTo: z.string().optional(),
  preorder: z.boolean().default(false),
  customFields: z.record(z.string(), z.string()).default({}),
  ping,
});
const changeRequest = z.strictObject({ saleId: z.string(), partial: z.boolean().default(false), ping });
const subscriptionRequest = z.strictObject({ subscriptionId: z.string(), ping });
const apiRequest = z.strictObject({ state: z.enum(['up', 'down', 'silent']) });
const listQuery = z.object({
  after: z.iso.date().default('1970-01-01'),
  page_key: z.coerce.number().default(0),
});

const CHANGES: Record<string, (partial: boolean) => Partial<Sale>> = {
  refund: (partial) => ({ refunded: !partial, partlyRefunded: partial }),
  dispute: () => ({ disputed: true }),
  dispute_won: () => ({ disputed: true, disputeWon: true }),
};
const SUBSCRIPTION_RESOURCES = {
  cancel: 'cancellation',
  end: 'subscription_ended',
  restart: 'subscription_restarted',
};

/** Gumroad's sales API, and controls that act as its buyers. It keeps its sales in memory and pings once. */
export class GumroadStandIn {
  readonly api = Router();
  readonly controls = Router();
  private readonly sales: Sale[] = [];
  private state: z.output<typeof apiRequest>['state'] = 'up';

  constructor(
    private readonly hook: StoreHook,
    token: string | undefined,
    private readonly now: () => Date,
  ) {
    this.api.use((request, response, next) => {
      if (this.state === 'silent') return;
      if (this.state === 'down') response.status(503).send('Service Unavailable');
      else if (request.get('authorization') === `Bearer ${String(token)}`) next();
      else response.status(401).end();
    });
    this.serveSales();
    this.controlSales();
    this.controlSubscriptions();
    this.controls.post('/api', (request, response) => {
      this.state = apiRequest.parse(request.body).state;
      response.json({ state: this.state });
    });
  }

  private serveSales(): void {
    this.api.get('/v2/sales/:id', (request, response) => {
      const sale = this.sales.find(({ id }) => id === request.params.id);
      response.json(
        sale
          ? { success: true, sale: apiSale(sale) }
          : { success: false, message: 'The sale was not found.' },
      );
    });
    this.api.get('/v2/sales', (request, response) => {
      const { after, page_key: start } = listQuery.parse(request.query);
      const listed = this.sales
        .filter(
          ({ createdAt, preorder, gift }) => createdAt >= new Date(after) && !preorder && gift !== 'receiver',
        )
        .reverse();
      const end = start + PAGE_SIZE;
      const sales = listed.slice(start, end).map(apiSale);
      response.json({ success: true, sales, ...(end < listed.length && { next_page_key: String(end) }) });
    });
  }

  private controlSales(): void {
    this.controls.post('/sale', async (request, response) => {
      const { giftTo, ping, ...details } = saleRequest.parse(request.body);
      const subscriptionId = details.recurrence && newId();
      const paid = this.add({ ...details, subscriptionId, price: 1900, gift: giftTo ? 'sender' : undefined });
      const sale = giftTo ? this.add({ ...paid, email: giftTo, price: 0, gift: 'receiver' }) : paid;
      response.json(await this.report(sale, 'sale', ping));
    });
    for (const [resource, change] of Object.entries(CHANGES)) {
      this.controls.post(`/${resource.replace('_', '-')}`, async (request, response) => {
        const { saleId, partial, ping } = changeRequest.parse(request.body);
        const sale = Object.assign(this.find('id', saleId), change(partial));
        response.json(await this.report(sale, resource, ping));
      });
    }
    this.controls.post('/test-ping', async (_request, response) => {
      const sale = this.sales.at(-1);
      if (!sale) throw new RangeError('A test ping resends the latest sale, and there is none.');
      response.json({ saleId: sale.id, answer: await this.ping(salePing(sale, { test: true })) });
    });
  }

  private controlSubscriptions(): void {
    this.controls.post('/renew', async (request, response) => {
      const { subscriptionId, ping } = subscriptionRequest.parse(request.body);
      const { productId, email, price, recurrence } = this.find('subscriptionId', subscriptionId);
      const renewal = { productId, email, price, recurrence, subscriptionId, isRenewal: true };
      response.json(
        await this.report(this.add({ ...renewal, preorder: false, customFields: {} }), 'sale', ping),
      );
    });
    for (const [control, resource] of Object.entries(SUBSCRIPTION_RESOURCES)) {
      this.controls.post(`/${control}`, async (request, response) => {
        const { subscriptionId, ping } = subscriptionRequest.parse(request.body);
        const body = subscriptionPing(this.find('subscriptionId', subscriptionId), resource, this.now());
        response.json({ subscriptionId, answer: ping ? await this.ping(body) : null });
      });
    }
  }

  private add(details: Omit<Sale, 'id' | 'createdAt'>): Sale {
    const sale = { ...details, id: newId(), createdAt: this.now() };
    this.sales.push(sale);
    return sale;
  }

  private find(field: 'id' | 'subscriptionId', id: string): Sale {
    const sale = this.sales.find((known) => known[field] === id);
    if (!sale) throw new RangeError(`No sale made since the sandbox started has the ${field} ${id}.`);
    return sale;
  }

  private async report(sale: Sale, resource: string, ping: boolean): Promise<object> {
    const body = salePing(sale, { resource_name: resource });
    const answer = ping ? await this.ping(body) : null;
    return { saleId: sale.id, subscriptionId: sale.subscriptionId ?? null, body, answer };
  }

  private ping(body: string): Promise<Answer> {
    const stamp = Math.floor(Date.now() / 1000);
    const digest = this.hook.sign(stamp, body);
    const signature: Record<string, string> = digest
      ? { 'x-gumroad-signature': `t=${stamp},v1=${digest}` }
      : {};
    return deliver(
      this.hook.url(),
      { 'content-type': 'application/x-www-form-urlencoded', ...signature },
      body,
    );
  }
}

function newId(): string {
  return `${randomBytes(16).toString('base64url')}==`;
}
