import { after, type Clock, type EpochMs, formatWithOffset } from './korean-time.js';
import { newKey, type Payment } from './payment.js';
import { deletionEvent, webhookEvents } from './webhook-events.js';
import type { WebhookSender } from './webhook-sender.js';

const RETRY_GAPS_IN_MINUTES = [1, 4, 16, 64, 256, 1024, 4096];

export interface Delivery {
  body: string;
  failures: number;
  dueAt: EpochMs;
}

export class Webhooks {
  enabled = true;
  private readonly undelivered: Set<Delivery>;
  private readonly attempts = new Map<Delivery, Promise<void>>();

  constructor(
    saved: Delivery[],
    private readonly sender: WebhookSender,
    private readonly now: Clock,
    private readonly onChange: () => void,
  ) {
    this.undelivered = new Set(saved);
  }

  /** Resolves when each event has had its first attempt, whatever the outcome. */
  announce(payment: Payment): Promise<void> {
    return this.send(webhookEvents(payment, this.now()));
  }

  announceDeletion(billingKey: string): Promise<void> {
    return this.send([deletionEvent(billingKey, this.now())]);
  }

  /** What was sent before has been answered by the time this resolves, so none arrives after it. */
  async switchOff(): Promise<void> {
    this.enabled = false;
    await Promise.all(this.attempts.values());
  }

  async sendDue(): Promise<void> {
    // An attempt that began before the clock moved may fail and be due again already.
    await Promise.all(this.attempts.values());
    const now = this.now();
    const due = [...this.undelivered].filter(({ dueAt }) => dueAt <= now);
    await Promise.all(due.map((delivery) => this.attempt(delivery)));
  }

  async close(): Promise<void> {
    this.sender.close();
    await Promise.all(this.attempts.values());
  }

  snapshot(): Delivery[] {
    return [...this.undelivered];
  }

  private async send(events: object[]): Promise<void> {
    if (!this.enabled) return;
    const deliveries = events.map((event) => ({
      body: JSON.stringify(event),
      failures: 0,
      dueAt: this.now(),
    }));
    for (const delivery of deliveries) this.undelivered.add(delivery);
    await Promise.all(deliveries.map((delivery) => this.attempt(delivery)));
  }

  private attempt(delivery: Delivery): Promise<void> {
    const attempt =
      this.attempts.get(delivery) ?? this.deliver(delivery).finally(() => this.attempts.delete(delivery));
    this.attempts.set(delivery, attempt);
    return attempt;
  }

  private async deliver(delivery: Delivery): Promise<void> {
    const sentAt = this.now();
    const headers = {
      // Toss does not promise the same id on a retry, so a receiver must not rely on it.
      'tosspayments-webhook-transmission-id': newKey('whtrans'),
      'tosspayments-webhook-transmission-time': formatWithOffset(sentAt),
      'tosspayments-webhook-transmission-retried-count': String(delivery.failures),
    };
    const failed = this.enabled && !(await this.sender.send(headers, delivery.body));
    const minutes = RETRY_GAPS_IN_MINUTES[delivery.failures];
    if (failed && minutes !== undefined) {
      delivery.failures += 1;
      delivery.dueAt = after(sentAt, { minutes });
    } else {
      this.undelivered.delete(delivery);
    }
    this.onChange();
  }
}
