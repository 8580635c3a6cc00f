import { createPrivateKey } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import jose from 'node-jose';
import { Not } from 'typeorm';
import { AuditTrail } from '../audit/audit-trail.js';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { Conflict, NotFound } from '../domain/index.js';
import { SecretBox } from './secret-box.js';
import { type KeyPurpose, type KeyStatus, type PublicJwk, SigningKeyEntity } from './signing-key.entity.js';
import { SigningKey } from './signing-key.js';

export type StoredKey = Readonly<SigningKeyEntity>;

/** The stored keys. One of each purpose signs; the others are published, so that they verify before and after. */
@Injectable()
export class SigningKeys {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  list(): Promise<StoredKey[]> {
    return this.database.table(SigningKeyEntity).find({ order: { purpose: 'ASC', createdAt: 'ASC' } });
  }

  /** The one that signs comes first. */
  published(purpose: KeyPurpose): Promise<StoredKey[]> {
    const where = { purpose, status: Not<KeyStatus>('RETIRED') };
    return this.database.table(SigningKeyEntity).find({ where, order: { status: 'ASC', createdAt: 'ASC' } });
  }

  open({ publicJwk, sealedPrivateKey }: StoredKey): SigningKey {
    return new SigningKey(publicJwk, createPrivateKey(this.secrets.open(sealedPrivateKey ?? '')));
  }

  /** The first instance to ask makes the key; all others then find the same one. */
  async ensureActive(purpose: KeyPurpose): Promise<void> {
    await this.exclusively(async () => {
      if ((await this.published(purpose)).length === 0) await this.generate(purpose, 'ACTIVE');
    });
  }

  add(purpose: KeyPurpose): Promise<StoredKey> {
    return this.exclusively(async () => {
      await this.ensureActive(purpose);
      return this.generate(purpose, 'PUBLISHED');
    });
  }

  activate(kid: string): Promise<StoredKey> {
    return this.exclusively(async () => {
      const key = await this.get(kid);
      if (key.status === 'RETIRED')
        throw new Conflict('KEY_RETIRED', 'A retired key cannot sign again. Add a new one.');
      await this.database
        .table(SigningKeyEntity)
        .update({ purpose: key.purpose, status: 'ACTIVE' }, { status: 'PUBLISHED' });
      return this.change(key, { status: 'ACTIVE' }, 'activated');
    });
  }

  /** Its private half is destroyed. */
  retire(kid: string): Promise<StoredKey> {
    return this.exclusively(async () => {
      const key = await this.get(kid);
      if (key.status === 'ACTIVE')
        throw new Conflict('KEY_ACTIVE', 'This key is signing. Activate another one first.');
      return this.change(key, { status: 'RETIRED', sealedPrivateKey: null }, 'retired');
    });
  }

  private exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      await this.database.lockName('signing-keys');
      return work();
    });
  }

  private async get(kid: string): Promise<StoredKey> {
    const key = await this.database.findOne(SigningKeyEntity, { kid });
    if (!key) throw new NotFound('KEY_NOT_FOUND', `No key has the id ${kid}.`);
    return key;
  }

  private async change(
    key: StoredKey,
    changes: Partial<StoredKey> & { status: KeyStatus },
    verb: string,
  ): Promise<StoredKey> {
    await this.database.table(SigningKeyEntity).update({ kid: key.kid }, changes);
    const target = { at: this.clock.now(), targetType: 'signing-key', targetId: key.kid };
    await this.audit.record(`signing-key.${verb}`, {
      ...target,
      before: { status: key.status },
      after: { status: changes.status },
    });
    return { ...key, ...changes };
  }

  private async generate(purpose: KeyPurpose, status: KeyStatus): Promise<StoredKey> {
    // A key sealed under a wrong BULC_SECRET would stop every instance that tried to load it.
    for (const existing of await this.list()) if (existing.status === 'ACTIVE') this.open(existing);
    let key: jose.JWK.Key;
    // An id that begins with a hyphen would be taken for an option on the command line.
    do key = await jose.JWK.createKey('RSA', 2048, { alg: 'RS256', use: 'sig' });
    while (key.kid.startsWith('-'));

    const [{ kid }, createdAt] = [key, this.clock.now()];
    const row = {
      kid,
      purpose,
      status,
      publicJwk: key.toJSON() as PublicJwk,
      sealedPrivateKey: this.secrets.seal(key.toPEM(true)),
      createdAt,
    };
    await this.database.store(SigningKeyEntity, row);
    await this.audit.record('signing-key.created', {
      at: createdAt,
      targetType: 'signing-key',
      targetId: kid,
      after: { purpose, status },
    });
    return row;
  }
}
