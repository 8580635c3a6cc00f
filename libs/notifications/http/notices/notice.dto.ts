import { Flag, Instant, Int, OneOf, PageQuery, Text, Uuid } from '#platform';
import { type Language, LANGUAGES, OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { Notice } from '../../application/notices/inbox.js';
import { noticeLetter } from '../../domain/notices/notice-letter.js';
import {
  MAIL_STATUSES,
  type MailStatus,
  NOTICE_KINDS,
  type NoticeKind,
} from '../../domain/notices/notice.js';

class NoticeQuery extends PageQuery {
  @OneOf(NOTICE_KINDS, { optional: true }) kind?: NoticeKind;
  @OneOf(LANGUAGES, { optional: true, description: "By default, the caller's own" }) language?: Language;
}

export class InboxQuery extends NoticeQuery {
  @Flag({ optional: true }) unread?: boolean;
}

export class StaffNoticeQuery extends NoticeQuery {
  @Uuid({ optional: true }) ownerId?: string;
  @OneOf(MAIL_STATUSES, { optional: true }) mailStatus?: MailStatus;
}

export class NoticeView {
  @Uuid() id!: string;
  @OneOf(NOTICE_KINDS) kind!: NoticeKind;
  @Text() subject!: string;
  @Text({ description: 'Plain text' }) text!: string;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Uuid({ nullable: true }) licenseId!: string | null;
  @Uuid({ nullable: true }) subscriptionId!: string | null;
  @Uuid({ nullable: true }) orderId!: string | null;
  @Uuid({ nullable: true }) invoiceId!: string | null;
  @OneOf(MAIL_STATUSES) mailStatus!: MailStatus;
  @Instant({ nullable: true }) mailedAt!: Date | null;
  @Instant({ nullable: true }) readAt!: Date | null;
  @Instant() createdAt!: Date;
}

export class StaffNoticeView extends NoticeView {
  @Int() mailAttempts!: number;
  @Text({ nullable: true, description: "The mail server's answer to the last try that failed" })
  mailError!: string | null;
  @Instant({ nullable: true }) retryAt!: Date | null;
}

export class UnreadView {
  @Int() unread!: number;
}

export function noticeView(notice: Notice, language: Language, timeZone: string): StaffNoticeView {
  const { licenseId = null, subscriptionId = null, orderId = null, invoiceId = null } = notice.links;
  return {
    ...{ ...notice, licenseId, subscriptionId, orderId, invoiceId, kind: notice.content.kind },
    ...noticeLetter(notice.content, timeZone)[language],
  };
}
