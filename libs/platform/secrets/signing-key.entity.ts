import { Column, Entity, PrimaryColumn } from 'typeorm';

export type KeyPurpose = 'SIGN_IN' | 'LICENSE';

export interface PublicJwk {
  kty: string;
  kid: string;
  use: string;
  alg: string;
  n: string;
  e: string;
}

@Entity({ schema: 'platform', name: 'signing_keys' })
export class SigningKeyEntity {
  /** The key's RFC 7638 thumbprint. */
  @PrimaryColumn('text') kid!: string;
  @Column('text') purpose!: KeyPurpose;
  @Column('jsonb') publicJwk!: PublicJwk;
  @Column('text') sealedPrivateKey!: string;
  @Column('timestamptz') createdAt!: Date;
}
