import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Organizations, type User, Users } from '#identity';
import { AuditTrail, Clock, Database, Log, PlatformSettings, Queue, Sweeps, Transactions } from '#platform';
import { Conflict, NotFound, type Owner, plus, truncate } from '#platform/domain';
import { inLanguage } from '../../domain/letters.js';
import { noticeLetter } from '../../domain/notices/notice-letter.js';
import { type Preference, preferenceOf, secondsUntilRetry } from '../../domain/notices/notice.js';
import { isUndeliverable, Mailer } from '../../infrastructure/mailer.js';
import { NoticeEntity } from '../../infrastructure/notice.entities.js';
import { noticeNotFound } from './inbox.js';
import { NOTICE_QUEUE, Notices } from './notices.js';

/** An organization's billing address has neither a language nor preferences. */
type Recipient = Pick<User, 'email'> & Partial<Pick<User, 'language'> & Record<Preference, boolean>>;

type Outcome = Partial<
  Pick<
    NoticeEntity,
    'mailStatus' | 'mailAttempts' | 'mailError' | 'retryAt' | 'mailedAt' | 'content' | 'links'
  >
>;

const RETRY_BATCH = 100;

/** Mails a notice to whoever stands for its owner at that moment, unless it has stopped being true. */
@Injectable()
export class NoticeMail implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly queue: Queue,
    private readonly notices: Notices,
    private readonly mailer: Mailer,
    private readonly users: Users,
    private readonly organizations: Organizations,
    private readonly audit: AuditTrail,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
    private readonly log: Log,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'notice-retries', everySeconds: 5, step: () => this.queueRetries() });
  }

  onModuleInit(): Promise<void> {
    return this.queue.define(NOTICE_QUEUE, ({ id }: { id: string }) => this.deliver(id));
  }

  /** For mail that bounced, or that the customer says never came. */
  resend(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const [notice] = await this.database.lock(NoticeEntity, { where: { id } });
      if (!notice) throw noticeNotFound(id);
      if (notice.mailStatus === 'PENDING') return;
      if (!(await this.notices.current(notice)))
        throw new Conflict('NOTICE_OUTDATED', 'What the notice says is no longer true.');
      Object.assign(notice, { mailStatus: 'PENDING', messageId: this.mailer.newMessageId() });
      await this.database.store(NoticeEntity, notice);
      await this.queue.send(NOTICE_QUEUE, { id });
      const target = { targetType: 'notice', targetId: id, userId: notice.ownerId };
      await this.audit.record('notice.resent', { ...target, at: this.clock.now() });
    });
  }

  private async deliver(id: string): Promise<void> {
    const [notice] = await this.database.find(NoticeEntity, { where: { id } });
    if (notice?.mailStatus !== 'PENDING' || notice.retryAt !== null) return;
    const to = await this.recipient(notice);
    const table = this.database.table(NoticeEntity);
    // Closing an account ends its subscriptions, which raises notices after the others were erased.
    if (to) await table.update({ id }, await this.attempt(notice, to));
    else await table.delete({ id });
  }

  private async attempt(notice: NoticeEntity, to: Recipient): Promise<Outcome> {
    const current = await this.notices.current(notice);
    if (!current) return { mailStatus: notice.mailedAt ? 'SENT' : 'OUTDATED' };
    const { content, links } = current;
    const preference = preferenceOf(content);
    if (preference && to[preference] === false) return { mailStatus: 'TURNED_OFF' };

    const tried = { content, links, mailAttempts: notice.mailAttempts + 1 };
    const wording = inLanguage(noticeLetter(content, this.settings.timeZone), to.language);
    try {
      await this.mailer.sendNow({ to: to.email, ...wording, messageId: notice.messageId });
      return { ...tried, mailStatus: 'SENT', mailError: null, mailedAt: this.clock.now() };
    } catch (error) {
      const { message, code } = error as Error & { code?: string };
      this.log.warn('could not mail a notice', { noticeId: notice.id, code });
      const failed = { ...tried, mailError: truncate(message.replace(/\p{Cc}/gu, ' '), 300) };
      if (isUndeliverable(error)) return { ...failed, mailStatus: 'FAILED' };
      return {
        ...failed,
        retryAt: plus(this.clock.now(), { seconds: secondsUntilRetry(tried.mailAttempts) }),
      };
    }
  }

  private async recipient({ ownerType, ownerId }: Owner): Promise<Recipient | undefined> {
    if (ownerType === 'USER') return unlessDeleted(await this.users.get(ownerId));
    try {
      const { billingEmail } = await this.organizations.get(ownerId);
      if (billingEmail !== null) return { email: billingEmail };
      return unlessDeleted(await this.organizations.ownerOf(ownerId));
    } catch (error) {
      if (error instanceof NotFound) return undefined;
      throw error;
    }
  }

  private queueRetries(): Promise<boolean> {
    return this.transactions.run(async () => {
      const due = await this.database.query<{ id: string }>(
        `UPDATE notifications.notices SET retry_at = NULL WHERE id IN (
           SELECT id FROM notifications.notices WHERE retry_at <= $1 ORDER BY retry_at LIMIT $2 FOR UPDATE SKIP LOCKED
         ) RETURNING id`,
        [this.clock.now(), RETRY_BATCH],
      );
      for (const { id } of due) await this.queue.send(NOTICE_QUEUE, { id });
      return due.length === RETRY_BATCH;
    });
  }
}

function unlessDeleted(user: User): Recipient | undefined {
  return user.status === 'DELETED' ? undefined : user;
}
