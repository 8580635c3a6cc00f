import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { OwnerType } from '#platform/domain';
import type { Content, Draft, Links, MailStatus } from '../domain/notices/notice.js';

/** The unique key is the rule: each occasion is told once. */
@Entity({ schema: 'notifications', name: 'notices' })
@Index(['ownerId', 'sequence'])
export class NoticeEntity implements Draft {
  @PrimaryColumn('uuid') id!: string;
  /** Orders notices of the same instant. */
  @Column({ type: 'bigint', generated: 'identity', generatedIdentity: 'ALWAYS', unique: true })
  sequence!: number;
  @Column('text', { unique: true }) key!: string;
  @Column('text') ownerType!: OwnerType;
  @Column('uuid') ownerId!: string;
  @Column('jsonb') content!: Content;
  @Column('jsonb') links!: Links;
  /** What to ask whether it is still true; null for something that happened and so stays true. */
  @Column('jsonb', { nullable: true }) source!: { topic: string; subject: unknown } | null;
  @Column('text') messageId!: string;
  @Column('text') mailStatus!: MailStatus;
  @Column('integer') mailAttempts!: number;
  @Column('text', { nullable: true }) mailError!: string | null;
  /** Null while a job for it is on the queue. */
  @Index() @Column('timestamptz', { nullable: true }) retryAt!: Date | null;
  @Column('timestamptz', { nullable: true }) mailedAt!: Date | null;
  @Index() @Column('timestamptz') createdAt!: Date;
}

/** Each manager of an organization reads its notices for themselves. */
@Entity({ schema: 'notifications', name: 'notice_reads' })
export class NoticeReadEntity {
  @ForeignKey(() => NoticeEntity, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') noticeId!: string;
  @Index() @ForeignKey('users') @PrimaryColumn('uuid') userId!: string;
  @Column('timestamptz') readAt!: Date;
}

/** How far the licences have been gone through for the reminder `days` ahead. */
@Entity({ schema: 'notifications', name: 'reminder_cursors' })
export class ReminderCursorEntity {
  @PrimaryColumn('integer') days!: number;
  @Column('timestamptz') endsAt!: Date;
  @Column('uuid') licenseId!: string;
}
