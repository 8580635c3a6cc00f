import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Permission } from '#platform/domain';
import type { BrowserFlow, Goal, Newcomer } from '../domain/browser-flow.js';
import type { Proof, Provider, SignInMethod } from '../domain/proof.js';
import type { Language } from '../domain/user.js';
import { UserEntity } from './user.entities.js';

/** One login, and the family of refresh tokens that descends from it. Its times are real time. */
@Entity({ schema: 'identity', name: 'sign_ins' })
export class SignInEntity {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey(() => UserEntity) @Column('uuid') userId!: string;
  @Column('text') method!: SignInMethod;
  /** The OAuth client that holds its tokens; null if the user signed in directly. */
  @Column('text', { nullable: true }) clientId!: string | null;
  @Column('text', { nullable: true }) ip!: string | null;
  @Column('text', { nullable: true }) userAgent!: string | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') lastUsedAt!: Date;
  @Column('timestamptz', { nullable: true }) endedAt!: Date | null;
}

@Entity({ schema: 'identity', name: 'refresh_tokens' })
export class RefreshTokenEntity {
  @PrimaryColumn('text') hash!: string;
  @Index() @ForeignKey(() => SignInEntity) @Column('uuid') signInId!: string;
  @Index() @Column('timestamptz') expiresAt!: Date;
  @Column('timestamptz', { nullable: true }) usedAt!: Date | null;
}

@Entity({ schema: 'identity', name: 'browser_flows' })
export class BrowserFlowEntity implements BrowserFlow {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') browserHash!: string;
  @Column('text') language!: Language;
  @Column('jsonb') goal!: Goal;
  @Column('text', { nullable: true, unique: true }) stateHash!: string | null;
  @Column('text', { nullable: true }) provider!: Provider | null;
  @Column('jsonb', { nullable: true }) newcomer!: Newcomer | null;
  @Column('jsonb', { nullable: true }) proof!: Proof | null;
  @Column('boolean', { nullable: true }) approved!: boolean | null;
  @Column('timestamptz') expiresAt!: Date;
}

@Entity({ schema: 'identity', name: 'api_keys' })
export class ApiKeyEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') name!: string;
  @Column('text', { unique: true }) hash!: string;
  /** Its first characters, to tell keys apart. */
  @Column('text') prefix!: string;
  @Column('text', { array: true }) scopes!: Permission[];
  @ForeignKey(() => UserEntity) @Column('uuid') createdBy!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) lastUsedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) revokedAt!: Date | null;
}
