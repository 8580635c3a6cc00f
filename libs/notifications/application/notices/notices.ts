import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { Clock, Database, DomainEvents, Queue, Retention } from '#platform';
import { plus } from '#platform/domain';
import type { Draft } from '../../domain/notices/notice.js';
import { Mailer } from '../../infrastructure/mailer.js';
import { NoticeEntity, NoticeReadEntity } from '../../infrastructure/notice.entities.js';

export const NOTICE_QUEUE = 'notices';

const KEPT_DAYS = 400;

/** What there is to tell about a subject as it stands now, if anything. */
type Describe<Subject> = (subject: Subject) => Promise<Draft | null>;

/** Raises notices in the transaction of their cause, and knows whether they still hold. */
@Injectable()
export class Notices {
  private readonly topics = new Map<string, Describe<never>>();

  constructor(
    private readonly database: Database,
    private readonly queue: Queue,
    private readonly mailer: Mailer,
    private readonly clock: Clock,
    events: DomainEvents,
    retention: Retention,
  ) {
    events.on(AccountDeleted, ({ user }) => this.erase(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.erase(organization.id));
    const before = (): Date => plus(clock.now(), { days: -KEPT_DAYS });
    retention.add({ table: 'notifications.notices', where: 'created_at < $1', before });
  }

  /**
   * Answers the function that raises the topic's notice. `describe` is asked again before each try
   * to mail it, so one rule decides both. A topic's name is stored, and never changes.
   */
  topic<Subject>(topic: string, describe: Describe<Subject>): (subject: Subject) => Promise<void> {
    this.topics.set(topic, describe);
    return async (subject) => {
      const draft = await describe(subject);
      if (draft) await this.raise(draft, { topic, subject });
    };
  }

  /** Without a source, for something that has happened and so stays true. */
  async raise(draft: Draft, source: NoticeEntity['source'] = null): Promise<void> {
    const { key, ownerType, ownerId, content, links } = draft;
    const id = randomUUID();
    const raised = await this.database.query(
      `INSERT INTO notifications.notices
         (id, key, owner_type, owner_id, content, links, source, message_id, created_at, mail_status, mail_attempts)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, 'PENDING', 0) ON CONFLICT (key) DO NOTHING RETURNING id`,
      [id, key, ownerType, ownerId, content, links, source, this.mailer.newMessageId(), this.clock.now()],
      'raise-notice',
    );
    if (raised.length > 0) await this.queue.send(NOTICE_QUEUE, { id });
  }

  /** The notice as it would be raised now; null if it no longer would be. */
  async current(notice: NoticeEntity): Promise<Draft | null> {
    if (!notice.source) return notice;
    const draft = await this.topics.get(notice.source.topic)?.(notice.source.subject as never);
    return draft?.key === notice.key && draft.ownerId === notice.ownerId ? draft : null;
  }

  /** Something was undone: its notice holds no more, and doing it again is a new occasion. */
  async release(ownerId: string, keyPrefix: string): Promise<void> {
    await this.database.query(
      `UPDATE notifications.notices SET key = 'undone ' || id WHERE owner_id = $1 AND starts_with(key, $2)`,
      [ownerId, keyPrefix],
    );
  }

  private async erase(ownerId: string): Promise<void> {
    await this.database.table(NoticeEntity).delete({ ownerId });
    await this.database.table(NoticeReadEntity).delete({ userId: ownerId });
  }
}
