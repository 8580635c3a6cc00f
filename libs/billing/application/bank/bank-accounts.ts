import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AuditTrail, Clock, Database, Transactions } from '#platform';
import { Conflict, type Currency, NotFound } from '#platform/domain';
import type { BankDetails } from '../../domain/bank-transfer.js';
import { BankAccountEntity } from '../../infrastructure/bank.entities.js';

export type BankAccount = Readonly<BankAccountEntity>;
export type NewBankAccount = Omit<BankDetails, 'instructions'> &
  Partial<Pick<BankAccount, 'instructions' | 'currency' | 'isActive'>>;

/** All that are active are printed on an invoice. */
const MAX_ACTIVE_PER_CURRENCY = 5;
const OLDEST_FIRST = { createdAt: 'ASC', id: 'ASC' } as const;

/** The company's own accounts, which buyers transfer to. */
@Injectable()
export class BankAccounts {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  list(): Promise<BankAccount[]> {
    return this.database.table(BankAccountEntity).find({ order: OLDEST_FIRST });
  }

  async currencies(): Promise<Currency[]> {
    return [
      ...new Set((await this.list()).filter(({ isActive }) => isActive).map(({ currency }) => currency)),
    ];
  }

  async detailsFor(currency: Currency): Promise<BankDetails[]> {
    const where = { currency, isActive: true };
    const accounts = await this.database.table(BankAccountEntity).find({ where, order: OLDEST_FIRST });
    return accounts.map(({ bankName, accountNumber, holderName, instructions }) => ({
      bankName,
      accountNumber,
      holderName,
      instructions,
    }));
  }

  create({
    instructions = null,
    currency = 'KRW',
    isActive = true,
    ...details
  }: NewBankAccount): Promise<BankAccount> {
    const now = this.clock.now();
    return this.transactions.run(async () => {
      const account = {
        ...details,
        instructions,
        currency,
        isActive,
        id: randomUUID(),
        createdAt: now,
        updatedAt: now,
      };
      await this.store(account);
      await this.audit.recordCreation('bank-account', account);
      return account;
    });
  }

  edit(id: string, edit: Partial<NewBankAccount>): Promise<BankAccount> {
    return this.transactions.run(async () => {
      const [account] = await this.database.lock(BankAccountEntity, { where: { id } });
      if (!account) throw new NotFound('BANK_ACCOUNT_NOT_FOUND', `No bank account has the id ${id}.`);
      await this.audit.applyEdit<BankAccountEntity>('bank-account', account, edit);
      await this.store(account);
      return account;
    });
  }

  private async store(account: BankAccountEntity): Promise<void> {
    await this.database.lockName('bank-accounts');
    await this.database.store(BankAccountEntity, account);
    if ((await this.detailsFor(account.currency)).length <= MAX_ACTIVE_PER_CURRENCY) return;
    const message = `At most ${MAX_ACTIVE_PER_CURRENCY} accounts can be active in one currency.`;
    throw new Conflict('TOO_MANY_BANK_ACCOUNTS', message);
  }
}
