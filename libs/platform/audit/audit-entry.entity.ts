import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

export const AUDIT_CATEGORIES = ['ACTIVITY', 'USER_CHANGE', 'ADMIN'] as const;
export type AuditCategory = (typeof AUDIT_CATEGORIES)[number];

/** Triggers refuse every change to this table but one: removing details from an entry, and marking it redacted. */
@Entity({ schema: 'platform', name: 'audit_entries' })
@Index(['createdAt', 'id'])
export class AuditEntryEntity {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @Column('text') category!: AuditCategory;
  @Column('text') action!: string;
  @Index() @Column('uuid', { nullable: true }) actorId!: string | null;
  @Column('uuid', { nullable: true }) apiKeyId!: string | null;
  @Index() @Column('uuid', { nullable: true }) userId!: string | null;
  @Column('text') targetType!: string;
  @Index() @Column('text') targetId!: string;
  @Column('jsonb', { nullable: true }) before!: object | null;
  @Column('jsonb', { nullable: true }) after!: object | null;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('text', { nullable: true }) ip!: string | null;
  @Column('text', { nullable: true }) userAgent!: string | null;
  @Column('text', { nullable: true }) requestId!: string | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) redactedAt!: Date | null;
}
