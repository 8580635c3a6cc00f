import { Column, Entity, ForeignKey, PrimaryColumn } from 'typeorm';
import type { Proof } from '../domain/proof.js';

@Entity({ schema: 'identity', name: 'oauth_clients' })
export class OAuthClientEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) clientId!: string;
  @Column('text') name!: string;
  @Column('text', { array: true }) redirectUris!: string[];
  /** Null for a public client, such as a desktop application. */
  @Column('text', { nullable: true }) secretHash!: string | null;
  @Column('boolean') deviceFlow!: boolean;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'identity', name: 'authorization_codes' })
export class AuthorizationCodeEntity {
  @PrimaryColumn('text') hash!: string;
  @ForeignKey(() => OAuthClientEntity, 'clientId', { onDelete: 'CASCADE' }) @Column('text') clientId!: string;
  @Column('text') redirectUri!: string;
  @Column('text') codeChallenge!: string;
  @Column('jsonb') proof!: Proof;
  @Column('boolean') used!: boolean;
  /** The sign-in that it was exchanged for, which ends if the code comes again. */
  @Column('uuid', { nullable: true }) signInId!: string | null;
  @Column('timestamptz') expiresAt!: Date;
}

@Entity({ schema: 'identity', name: 'device_authorizations' })
export class DeviceAuthorizationEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text', { unique: true }) deviceCodeHash!: string;
  @Column('text', { unique: true }) userCodeDigest!: string;
  @ForeignKey(() => OAuthClientEntity, 'clientId', { onDelete: 'CASCADE' }) @Column('text') clientId!: string;
  @Column('text') status!: 'PENDING' | 'APPROVED' | 'DENIED' | 'USED';
  @Column('jsonb', { nullable: true }) proof!: Proof | null;
  @Column('timestamptz', { nullable: true }) lastPolledAt!: Date | null;
  @Column('timestamptz') expiresAt!: Date;
}
