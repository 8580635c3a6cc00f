import { createHash } from 'node:crypto';
import type { JsonClient } from '../json-client.js';
import { PRODUCT } from './offers.js';
import { nth, type Person } from './people.js';

export interface Order {
  orderId: string;
  licenseId: string;
  currency: string;
  toss: { amount: number } | null;
}

export interface Subscription {
  id: string;
  licenseId: string;
  currentPeriodEnd: string;
}

interface Purchase {
  priceId: string;
  quantity?: number;
  couponCode?: string;
  referralCode?: string;
  organizationId?: string;
}

const DEVICES = [
  { deviceDisplayName: 'Office workstation', clientOs: 'Windows 11' },
  { deviceDisplayName: 'Laptop', clientOs: 'macOS 15' },
  { deviceDisplayName: 'Lab server', clientOs: 'Ubuntu 24.04' },
];

/** One signed-in person: what they do in the store, at Toss and in the desktop application. */
export class Customer {
  constructor(
    readonly id: string,
    readonly person: Person,
    readonly api: JsonClient,
    private readonly controls: JsonClient,
  ) {}

  /** Answers the key by which Toss knows the card's owner. */
  async saveCard(organizationId?: string): Promise<string> {
    const query = organizationId ? `?organizationId=${organizationId}` : '';
    const { customerKey } = await this.api.get<{ customerKey: string }>(`/me/billing${query}`);
    await this.api.post('/payment-methods', await this.controls.post('/toss/card', { customerKey }), 201);
    return customerKey;
  }

  subscribe(purchase: Purchase): Promise<Subscription> {
    return this.api.post('/subscriptions', purchase, 201);
  }

  order(purchase: Purchase): Promise<Order> {
    return this.api.post('/orders', purchase, 201);
  }

  async pay({ orderId, currency, toss }: Order, method = 'CARD', expectedStatus = 200): Promise<Order> {
    const redirect = await this.controls.post<object>('/toss/pay', {
      orderId,
      currency,
      amount: toss?.amount,
      method,
    });
    return this.api.post('/payments/confirm', redirect, expectedStatus);
  }

  async buy(purchase: Purchase, method?: string): Promise<Order> {
    return this.pay(await this.order(purchase), method);
  }

  /** Orders on invoice and reports the money as sent. Staff have yet to approve it. */
  async transfer(purchase: Purchase): Promise<{ id: string; orderId: string }> {
    const { orderId } = await this.api.post<Order>('/orders', { ...purchase, channel: 'BANK_TRANSFER' }, 201);
    return this.api.post(`/orders/${orderId}/bank-transfers`, { reference: this.person.name }, 201);
  }

  async hasUsableLicense(): Promise<boolean> {
    const { licenses } = await this.api.get<{ licenses: object[] }>('/me/licenses?status=ACTIVE');
    return licenses.length > 0;
  }

  /** Starts the application and leaves it running. */
  async startApp(device = 0, licenseId?: string): Promise<{ licenseId: string; deviceFingerprint: string }> {
    const deviceFingerprint = createHash('sha256').update(`${this.person.email} ${device}`).digest('hex');
    const call = {
      ...nth(DEVICES, device),
      deviceFingerprint,
      productCode: PRODUCT,
      licenseId,
      clientVersion: '2.4.1',
    };
    const verdict = await this.api.post<{ licenseId: string }>('/licenses/validate', call);
    return { licenseId: verdict.licenseId, deviceFingerprint };
  }

  async useApp(device = 0, licenseId?: string): Promise<void> {
    await this.api.post('/licenses/release', await this.startApp(device, licenseId), 204);
  }

  async consume(licenseId: string, metric: string, amount: number): Promise<void> {
    await this.api.post('/usage/consume', { productCode: PRODUCT, licenseId, metric, amount });
  }
}
