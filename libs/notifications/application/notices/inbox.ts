import { Injectable } from '@nestjs/common';
import { In, type SelectQueryBuilder } from 'typeorm';
import { Organizations } from '#identity';
import { Clock, Database, given, mapPage, type Page, type PageRequest, paginate, type Sort } from '#platform';
import { AccessDenied, NotFound } from '#platform/domain';
import type { MailStatus, NoticeKind } from '../../domain/notices/notice.js';
import { NoticeEntity, NoticeReadEntity } from '../../infrastructure/notice.entities.js';

export interface Notice extends NoticeEntity {
  readAt: Date | null;
}

export interface InboxSearch extends PageRequest {
  kind?: NoticeKind;
  unread?: boolean;
}

export interface NoticeSearch extends PageRequest {
  kind?: NoticeKind;
  ownerId?: string;
  mailStatus?: MailStatus;
}

const NEWEST_FIRST: Sort<NoticeEntity> = {
  ...{ name: 'sequence', order: 'DESC', sql: 'notice.sequence', type: 'integer' },
  of: ({ sequence }) => sequence,
};

const IS_READ = `EXISTS (SELECT FROM notifications.notice_reads r WHERE r.notice_id = notice.id AND r.user_id = :userId)`;

/** A user's inbox holds their own notices and those of the organizations that they manage. */
@Injectable()
export class Inbox {
  constructor(
    private readonly database: Database,
    private readonly organizations: Organizations,
    private readonly clock: Clock,
  ) {}

  async list(userId: string, { kind, unread, ...page }: InboxSearch): Promise<Page<Notice>> {
    const query = ofKind(await this.of(userId, unread), kind);
    return this.withReads(await paginate(query, page, NEWEST_FIRST), userId);
  }

  async countUnread(userId: string): Promise<number> {
    return (await this.of(userId, true)).getCount();
  }

  /** Reading it again keeps the first time. */
  async markRead(userId: string, id: string): Promise<Notice> {
    const [notice] = await this.database.find(NoticeEntity, { where: { id } });
    if (!notice) throw noticeNotFound(id);
    const { managerOf } = await this.organizations.principal(userId);
    if (!managerOf.includes(notice.ownerId)) throw new AccessDenied("This is someone else's notice.");
    await this.read(userId, managerOf, id);
    return (await this.withReads({ items: [notice], nextCursor: null }, userId)).items[0] as Notice;
  }

  async markAllRead(userId: string): Promise<void> {
    await this.read(userId, (await this.organizations.principal(userId)).managerOf, null);
  }

  /** For staff. `readAt` is when anyone first read it. */
  async search({ kind, ownerId, mailStatus, ...page }: NoticeSearch): Promise<Page<Notice>> {
    const query = ofKind(this.all().where(given({ ownerId, mailStatus })), kind);
    return this.withReads(await paginate(query, page, NEWEST_FIRST));
  }

  private all(): SelectQueryBuilder<NoticeEntity> {
    return this.database.table(NoticeEntity).createQueryBuilder('notice');
  }

  /** One that was outdated before it could be mailed is withdrawn here too. */
  private async of(userId: string, unread: boolean | undefined): Promise<SelectQueryBuilder<NoticeEntity>> {
    const { managerOf } = await this.organizations.principal(userId);
    const query = this.all()
      .where({ ownerId: In(managerOf) })
      .andWhere(`notice.mailStatus <> 'OUTDATED'`);
    return unread === undefined ? query : query.andWhere(unread ? `NOT ${IS_READ}` : IS_READ, { userId });
  }

  private async read(userId: string, ownerIds: string[], id: string | null): Promise<void> {
    await this.database.query(
      `INSERT INTO notifications.notice_reads (notice_id, user_id, read_at)
       SELECT id, $1, $2 FROM notifications.notices WHERE owner_id = ANY($3) AND id = coalesce($4, id)
       ORDER BY id FOR KEY SHARE ON CONFLICT DO NOTHING`,
      [userId, this.clock.now(), ownerIds, id],
    );
  }

  private async withReads(page: Page<NoticeEntity>, userId?: string): Promise<Page<Notice>> {
    const where = given({ noticeId: In(page.items.map(({ id }) => id)), userId });
    const reads = await this.database.table(NoticeReadEntity).find({ where, order: { readAt: 'ASC' } });
    return mapPage(page, (notice) => ({
      ...notice,
      readAt: reads.find(({ noticeId }) => noticeId === notice.id)?.readAt ?? null,
    }));
  }
}

function ofKind(
  query: SelectQueryBuilder<NoticeEntity>,
  kind?: NoticeKind,
): SelectQueryBuilder<NoticeEntity> {
  return kind ? query.andWhere(`notice.content ->> 'kind' = :kind`, { kind }) : query;
}

export function noticeNotFound(id: string): NotFound {
  return new NotFound('NOTICE_NOT_FOUND', `No notice has the id ${id}.`);
}
