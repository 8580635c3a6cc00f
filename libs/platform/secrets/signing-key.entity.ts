import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Sealed } from './sealed.js';

export type KeyPurpose = 'SIGN_IN' | 'LICENSE';

/** An ACTIVE key signs. A PUBLISHED one only verifies: it is about to sign, or has done. */
export type KeyStatus = 'ACTIVE' | 'PUBLISHED' | 'RETIRED';

export interface PublicJwk {
  kty: string;
  kid: string;
  use: string;
  alg: string;
  n: string;
  e: string;
}

@Entity({ schema: 'platform', name: 'signing_keys' })
@Index('signing_keys_one_active', ['purpose'], { unique: true, where: `status = 'ACTIVE'` })
export class SigningKeyEntity {
  /** The key's RFC 7638 thumbprint. */
  @PrimaryColumn('text') kid!: string;
  @Column('text') purpose!: KeyPurpose;
  @Column('jsonb') publicJwk!: PublicJwk;
  @Column('text') status!: KeyStatus;
  @Sealed() @Column('text', { nullable: true }) sealedPrivateKey!: string | null;
  @Column('timestamptz') createdAt!: Date;
}
