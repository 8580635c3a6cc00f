import type { Approvals } from './approvals.js';
import type { Cancellations } from './cancellations.js';
import type { Cards } from './cards.js';
import type { Faults } from './faults.js';
import type { Idempotency } from './idempotency.js';
import type { Clock } from './korean-time.js';
import type { Ledger } from './ledger.js';
import type { TossMerchant } from './merchants.js';
import type { Webhooks } from './webhooks.js';

/** What the API and the controls work on. */
export interface Services {
  merchants: TossMerchant[];
  now: Clock;
  closing: AbortSignal;
  ledger: Ledger;
  approvals: Approvals;
  cancellations: Cancellations;
  cards: Cards;
  idempotency: Idempotency;
  faults: Faults;
  webhooks: Webhooks;
}

export function expireLatePayments({ approvals, webhooks }: Services): void {
  for (const payment of approvals.expireLate()) void webhooks.announce(payment);
}
