import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { Conflict } from '../domain/index.js';
import { SecretBox } from '../secrets/secret-box.js';
import { IdempotencyKeyEntity } from './idempotency-key.entity.js';

export interface RepeatableRequest {
  /** The operation and its caller: keys of different scopes never meet. */
  scope: string;
  key: string | undefined;
  request: object;
}

@Injectable()
export class Idempotency {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly clock: Clock,
  ) {}

  /**
   * Runs `create` in a transaction, once per key, and answers the id of what it made. The key is
   * stored with that same commit, so no crash can separate the two.
   */
  async once({ scope, key, request }: RepeatableRequest, create: () => Promise<string>): Promise<string> {
    return this.transactions.run(async () => {
      if (key === undefined) return create();
      await this.database.lockName(`idempotency ${scope} ${key}`);
      const requestHash = this.secrets.digest(JSON.stringify(request, sortKeys));
      const earlier = await this.database.table(IdempotencyKeyEntity).findOneBy({ scope, key });
      if (earlier?.requestHash === requestHash) return earlier.resultId;
      if (earlier)
        throw new Conflict('IDEMPOTENCY_KEY_REUSED', 'This Idempotency-Key was used for another request.');

      const resultId = await create();
      await this.database.store(IdempotencyKeyEntity, {
        scope,
        key,
        requestHash,
        resultId,
        createdAt: this.clock.now(),
      });
      return resultId;
    });
  }
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
