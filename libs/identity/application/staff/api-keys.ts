import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import {
  AuditTrail,
  Clock,
  Database,
  type Page,
  type PageRequest,
  paginate,
  randomToken,
  sha256,
  Transactions,
} from '#platform';
import { DomainError, NotFound, type Permission, plus } from '#platform/domain';
import { ApiKeyEntity } from '../../infrastructure/sign-in.entities.js';

export const API_KEY_PREFIX = 'bulc_';

export type ApiKey = Readonly<ApiKeyEntity>;

@Injectable()
export class ApiKeys {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** The key is answered here and never again. */
  create(createdBy: string, name: string, scopes: Permission[]): Promise<ApiKey & { key: string }> {
    const key = API_KEY_PREFIX + randomToken();
    const details = {
      id: randomUUID(),
      name,
      scopes: [...new Set(scopes)],
      prefix: key.slice(0, 11),
      createdAt: this.clock.now(),
    };
    const stored = { ...details, hash: sha256(key), createdBy, lastUsedAt: null, revokedAt: null };
    return this.transactions.run(async () => {
      await this.database.store(ApiKeyEntity, stored);
      await this.audit.recordCreation('api-key', details);
      return { ...stored, key };
    });
  }

  revoke(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const [key] = await this.database.lock(ApiKeyEntity, { where: { id } });
      if (!key) throw new NotFound('API_KEY_NOT_FOUND', `No API key has the id ${id}.`);
      if (key.revokedAt) return;
      key.revokedAt = this.clock.now();
      await this.database.store(ApiKeyEntity, key);
      await this.audit.record('api-key.revoked', { at: key.revokedAt, targetType: 'api-key', targetId: id });
    });
  }

  list(page: PageRequest): Promise<Page<ApiKey>> {
    return paginate(this.database.table(ApiKeyEntity).createQueryBuilder('apiKey'), page);
  }

  async authenticate(presented: string): Promise<ApiKey> {
    const table = this.database.table(ApiKeyEntity);
    const key = await table.findOneBy({ hash: sha256(presented), revokedAt: IsNull() });
    if (!key) throw new DomainError('unauthenticated', 'UNAUTHORIZED', 'The API key is unknown or revoked.');
    const now = this.clock.now();
    if (!key.lastUsedAt || plus(key.lastUsedAt, { minutes: 1 }) <= now)
      await table.update({ id: key.id }, { lastUsedAt: now });
    return key;
  }
}
