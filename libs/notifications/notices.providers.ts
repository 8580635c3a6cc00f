import { Inbox } from './application/notices/inbox.js';
import { LicenseDrafts } from './application/notices/license-drafts.js';
import { LicenseNotices } from './application/notices/license-notices.js';
import { NoticeMail } from './application/notices/notice-mail.js';
import { Notices } from './application/notices/notices.js';
import { OrderNotices } from './application/notices/order-notices.js';
import { QuotaNotices } from './application/notices/quota-notices.js';
import { ReminderNotices } from './application/notices/reminder-notices.js';
import { SubscriptionNotices } from './application/notices/subscription-notices.js';
import { NoticesController } from './http/notices/notices.controller.js';
import * as entities from './infrastructure/notice.entities.js';

export const noticeEntities = Object.values(entities);

export const noticeControllers = [NoticesController];

export const noticeProviders = [
  Inbox,
  LicenseDrafts,
  LicenseNotices,
  NoticeMail,
  Notices,
  OrderNotices,
  QuotaNotices,
  ReminderNotices,
  SubscriptionNotices,
];
