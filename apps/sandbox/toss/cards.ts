import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Clock, EpochMs } from './korean-time.js';
import { newKey } from './payment.js';
import { TossError } from './toss-error.js';

export const customerKeyField = z
  .string()
  .regex(/^[\w=.@-]{2,300}$/, 'must be 2 to 300 of A-Z, a-z, 0-9, -, _, =, . and @');

export const issueRequest = z.object({ authKey: z.string().min(1).max(300), customerKey: customerKeyField });
type IssueRequest = z.infer<typeof issueRequest>;

interface Authorization {
  authKey: string;
  customerKey: string;
  authenticatedAt: EpochMs;
}

export interface Card {
  billingKey: string;
  customerKey: string;
  authenticatedAt: EpochMs;
  maskedNumber: string;
  deleted: boolean;
}

export interface CardsState {
  authorizations: Authorization[];
  cards: Card[];
}

/** Saved cards, from the registration window to the deletion of the billing key. */
export class Cards {
  private readonly unused: Map<string, Authorization>;
  private readonly byBillingKey: Map<string, Card>;

  constructor(
    saved: CardsState,
    private readonly now: Clock,
    private readonly onChange: () => void,
  ) {
    this.unused = new Map(saved.authorizations.map((entry) => [entry.authKey, entry]));
    this.byBillingKey = new Map(saved.cards.map((card) => [card.billingKey, card]));
  }

  list(): Card[] {
    return [...this.byBillingKey.values()];
  }

  authorize(customerKey: string): string {
    const authKey = newKey('bln');
    this.unused.set(authKey, { authKey, customerKey, authenticatedAt: this.now() });
    this.onChange();
    return authKey;
  }

  issue({ authKey, customerKey }: IssueRequest): Card {
    const authorization = this.unused.get(authKey);
    if (!authorization) throw new TossError('INVALID_BILLING_AUTH', 'The authKey is unknown or used.');
    requireCustomer(authorization, customerKey);
    const card: Card = {
      billingKey: newBillingKey(),
      customerKey,
      authenticatedAt: authorization.authenticatedAt,
      maskedNumber: maskedNumber(this.byBillingKey.size),
      deleted: false,
    };
    this.unused.delete(authKey);
    this.byBillingKey.set(card.billingKey, card);
    this.onChange();
    return card;
  }

  findChargeable(billingKey: string, customerKey: string): Card {
    const card = this.byBillingKey.get(billingKey);
    if (!card) throw new TossError('INVALID_BILL_KEY_REQUEST', 'The billing key is not known.');
    if (card.deleted) throw new TossError('ALREADY_REMOVED_BILLING_KEY', 'The billing key was deleted.');
    requireCustomer(card, customerKey);
    return card;
  }

  delete(billingKey: string): void {
    const card = this.byBillingKey.get(billingKey);
    if (!card || card.deleted) throw new TossError('NOT_FOUND_BILLING', 'There is no such billing key.');
    card.deleted = true;
    this.onChange();
  }

  snapshot(): CardsState {
    return { authorizations: [...this.unused.values()], cards: this.list() };
  }
}

function requireCustomer(owner: { customerKey: string }, customerKey: string): void {
  if (owner.customerKey !== customerKey) {
    throw new TossError('NOT_MATCHES_CUSTOMER_KEY', 'The card was registered with another customerKey.');
  }
}

/** Always holds `/`, `+` and `=`, so a client that does not URL-encode fails every time. */
function newBillingKey(): string {
  return `${randomBytes(15).toString('base64url')}/+${randomBytes(15).toString('base64url')}=`;
}

function maskedNumber(serial: number): string {
  const digits = String(serial + 1).padStart(7, '0');
  return `4330${digits.slice(0, 4)}****${digits.slice(4)}*`;
}
