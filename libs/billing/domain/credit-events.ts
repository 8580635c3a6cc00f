import { DomainEvent } from '#platform/domain';
import type { CreditEntry, CreditLot } from './credit.js';

/** One entry of the ledger. */
export class CreditPosted extends DomainEvent {
  readonly name = 'credit.posted';
  /** The lot just after the entry. */
  readonly lot: Readonly<CreditLot>;

  constructor(
    lot: CreditLot,
    readonly entry: Readonly<Pick<CreditEntry, 'kind' | 'amount' | 'orderId'>>,
    readonly at: Date,
  ) {
    super();
    this.lot = { ...lot };
  }
}
