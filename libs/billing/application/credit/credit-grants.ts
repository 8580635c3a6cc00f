import { Injectable } from '@nestjs/common';
import { OwnerDirectory } from '#identity';
import { Clock, Idempotency, Transactions } from '#platform';
import { type Currency, InvalidInput, NotFound, type Owner } from '#platform/domain';
import type { CreditLot } from '../../domain/credit.js';
import { CreditLedger } from './credit-ledger.js';

export interface Grant extends Owner {
  amount: number;
  currency: Currency;
  reason: string;
  expiresAt?: Date;
}

/** Credit that staff give, and take back. */
@Injectable()
export class CreditGrants {
  constructor(
    private readonly transactions: Transactions,
    private readonly idempotency: Idempotency,
    private readonly ledger: CreditLedger,
    private readonly owners: OwnerDirectory,
    private readonly clock: Clock,
  ) {}

  grant(request: Grant, key: string | undefined): Promise<CreditLot> {
    const { amount, reason, expiresAt, ownerId } = request;
    return this.transactions.run(async () => {
      const id = await this.idempotency.once({ scope: `credit ${ownerId}`, key, request }, async () => {
        if (expiresAt && expiresAt <= this.clock.now())
          throw InvalidInput.of('expiresAt', 'must be in the future');
        await this.owners.assertExists(request);
        return (await this.ledger.open({ ...request, source: 'GRANT' }, amount, { reason })).id;
      });
      return this.lock(id);
    });
  }

  /** Takes what is still unspent. What an unpaid order holds goes the same way if it comes back. */
  revoke(id: string, reason: string): Promise<CreditLot> {
    return this.transactions.run(async () => {
      const lot = await this.lock(id);
      await this.ledger.withdraw(lot, await this.ledger.outstanding(lot), { reason });
      return lot;
    });
  }

  private async lock(id: string): Promise<CreditLot> {
    const lot = await this.ledger.lock(id);
    if (lot?.source === 'GRANT') return lot;
    throw new NotFound('CREDIT_GRANT_NOT_FOUND', `No grant of credit has the id ${id}.`);
  }
}
