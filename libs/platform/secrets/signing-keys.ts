import { createPrivateKey, createPublicKey, type KeyObject, sign } from 'node:crypto';
import { promisify } from 'node:util';
import { Injectable } from '@nestjs/common';
import jose from 'node-jose';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { Transactions } from '../database/transactions.js';
import { SecretBox } from './secret-box.js';
import { type KeyPurpose, type PublicJwk, SigningKeyEntity } from './signing-key.entity.js';

const signAsync = promisify(sign);

function encode(part: object): string {
  return Buffer.from(JSON.stringify(part)).toString('base64url');
}

export class SigningKey {
  readonly publicKey: KeyObject;
  private readonly header: string;

  constructor(
    readonly publicJwk: PublicJwk,
    private readonly privateKey: KeyObject,
  ) {
    this.publicKey = createPublicKey(privateKey);
    this.header = encode({ alg: 'RS256', typ: 'JWT', kid: publicJwk.kid });
  }

  /** A compact RS256 JWT. Node's own signer is several times faster than node-jose's, and off the event loop. */
  async sign(claims: object): Promise<string> {
    const content = `${this.header}.${encode(claims)}`;
    const signature = await signAsync('sha256', Buffer.from(content), this.privateKey);
    return `${content}.${signature.toString('base64url')}`;
  }
}

@Injectable()
export class SigningKeys {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly clock: Clock,
  ) {}

  /** The first instance to ask makes the key; all others then find the same one. */
  async load(purpose: KeyPurpose): Promise<SigningKey> {
    const stored = await this.transactions.run(async () => {
      await this.database.lockName('signing-keys');
      return (await this.database.table(SigningKeyEntity).findOneBy({ purpose })) ?? this.generate(purpose);
    });
    return new SigningKey(stored.publicJwk, createPrivateKey(this.secrets.open(stored.sealedPrivateKey)));
  }

  private async generate(purpose: KeyPurpose): Promise<SigningKeyEntity> {
    const key = await jose.JWK.createKey('RSA', 2048, { alg: 'RS256', use: 'sig' });
    const row: SigningKeyEntity = {
      kid: key.kid,
      purpose,
      publicJwk: key.toJSON() as PublicJwk,
      sealedPrivateKey: this.secrets.seal(key.toPEM(true)),
      createdAt: this.clock.now(),
    };
    await this.database.store(SigningKeyEntity, row);
    return row;
  }
}
