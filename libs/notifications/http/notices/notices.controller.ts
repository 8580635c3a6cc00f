import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { PersonalData, Users } from '#identity';
import {
  allPages,
  Answers,
  CallerId,
  IdPath,
  mapPage,
  type Page,
  PageOf,
  PlatformSettings,
  Requires,
} from '#platform';
import type { Language } from '#platform/domain';
import { Inbox, type Notice } from '../../application/notices/inbox.js';
import { NoticeMail } from '../../application/notices/notice-mail.js';
import {
  InboxQuery,
  NoticeView,
  noticeView,
  StaffNoticeQuery,
  StaffNoticeView,
  UnreadView,
} from './notice.dto.js';

@Controller('api/v1')
export class NoticesController {
  constructor(
    private readonly inbox: Inbox,
    private readonly mail: NoticeMail,
    private readonly users: Users,
    private readonly settings: PlatformSettings,
    personalData: PersonalData,
  ) {
    personalData.addSection('notices', (userId) => this.exported(userId));
  }

  @Get('me/notices')
  @Answers(200, PageOf(NoticeView), "The caller's inbox, newest first")
  async list(
    @CallerId() userId: string,
    @Query() { language, ...search }: InboxQuery,
  ): Promise<Page<NoticeView>> {
    return mapPage(await this.inbox.list(userId, search), await this.viewFor(userId, language));
  }

  @Get('me/notices/unread')
  @Answers(200, UnreadView, 'How many notices the caller has not read')
  async unread(@CallerId() userId: string): Promise<UnreadView> {
    return { unread: await this.inbox.countUnread(userId) };
  }

  @Post('me/notices/read')
  @Answers(204, null, 'Mark all notices as read')
  readAll(@CallerId() userId: string): Promise<void> {
    return this.inbox.markAllRead(userId);
  }

  @Post('me/notices/:id/read')
  @Answers(200, NoticeView, 'Mark a notice as read')
  async read(@CallerId() userId: string, @Param() { id }: IdPath): Promise<NoticeView> {
    return (await this.viewFor(userId))(await this.inbox.markRead(userId, id));
  }

  @Get('admin/notices')
  @Requires('billing:read')
  @Answers(200, PageOf(StaffNoticeView), 'What customers were told, and what became of the mail')
  async search(@Query() { language = 'en', ...search }: StaffNoticeQuery): Promise<Page<StaffNoticeView>> {
    return mapPage(await this.inbox.search(search), (notice) =>
      noticeView(notice, language, this.settings.timeZone),
    );
  }

  @Post('admin/notices/:id/resend')
  @Requires('users:write')
  @Answers(204, null, 'Mail a notice again, if it is still true')
  resend(@Param() { id }: IdPath): Promise<void> {
    return this.mail.resend(id);
  }

  private async viewFor(userId: string, asked?: Language): Promise<(notice: Notice) => StaffNoticeView> {
    const language = asked ?? (await this.users.get(userId)).language;
    return (notice) => noticeView(notice, language, this.settings.timeZone);
  }

  /** Without the texts, which may hold a link that pays an invoice. */
  private async exported(ownerId: string): Promise<object[]> {
    const notices = await allPages((page) => this.inbox.search({ ...page, ownerId }));
    return notices
      .map(await this.viewFor(ownerId))
      .map(({ kind, subject, mailStatus, createdAt, readAt }) => {
        return { kind, subject, mailStatus, createdAt, readAt };
      });
  }
}
