import { setMaxListeners } from 'node:events';
import type { Router } from 'express';
import { apiRouter } from './api.js';
import { Approvals } from './approvals.js';
import { Cancellations } from './cancellations.js';
import { Cards, type CardsState } from './cards.js';
import { controlsRouter } from './controls.js';
import { Faults } from './faults.js';
import { Idempotency, type IdempotencyRecord } from './idempotency.js';
import { Ledger, type LedgerState } from './ledger.js';
import type { TossMerchant } from './merchants.js';
import { sdkRouter } from './sdk/router.js';
import { expireLatePayments, type Services } from './services.js';
import { readState, StateWriter } from './state-file.js';
import { WebhookSender } from './webhook-sender.js';
import { type Delivery, Webhooks } from './webhooks.js';

interface Options {
  merchants: TossMerchant[];
  now: () => Date;
  webhookUrl: () => string;
  stateFile: string;
}

interface State extends LedgerState, CardsState {
  idempotency: IdempotencyRecord[];
  webhooks: Delivery[];
}

/** Stands in for Toss Payments. It shares no code with the client, so one mistake cannot be on both sides. */
export class TossSimulator {
  readonly api: Router;
  readonly sdk: Router;
  readonly controls: Router;
  private readonly services: Services;
  private readonly writer: StateWriter;
  private readonly closing = new AbortController();

  constructor(options: Options) {
    const empty: State = {
      payments: [],
      transactions: [],
      authorizations: [],
      cards: [],
      idempotency: [],
      webhooks: [],
    };
    const saved = { ...empty, ...(readState(options.stateFile) as Partial<State> | undefined) };
    const now = (): number => options.now().getTime();
    const onChange = (): void => this.writer.schedule();
    const ledger = new Ledger(saved, onChange);
    // Every delayed answer listens for the close, and there may be any number of them.
    setMaxListeners(Infinity, this.closing.signal);

    this.writer = new StateWriter(options.stateFile, () => this.snapshot());
    this.services = {
      merchants: options.merchants,
      now,
      closing: this.closing.signal,
      ledger,
      approvals: new Approvals(ledger, now),
      cancellations: new Cancellations(ledger, now),
      cards: new Cards(saved, now, onChange),
      idempotency: new Idempotency(saved.idempotency, now, onChange),
      faults: new Faults(),
      webhooks: new Webhooks(saved.webhooks, new WebhookSender(options.webhookUrl), now, onChange),
    };
    this.api = apiRouter(this.services);
    this.sdk = sdkRouter(this.services);
    this.controls = controlsRouter(this.services);
  }

  async runDue(): Promise<void> {
    expireLatePayments(this.services);
    this.services.idempotency.forgetExpired();
    await this.services.webhooks.sendDue();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.services.webhooks.close();
    await this.writer.close();
  }

  private snapshot(): State {
    const { ledger, cards, idempotency, webhooks } = this.services;
    return {
      ...ledger.snapshot(),
      ...cards.snapshot(),
      idempotency: idempotency.snapshot(),
      webhooks: webhooks.snapshot(),
    };
  }
}
