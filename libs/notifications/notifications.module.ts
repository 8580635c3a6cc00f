import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { IdentityModule } from '#identity';
import { LicensingModule } from '#licensing';
import { AccountMail } from './application/account-mail.js';
import { BacklogGauges } from './application/backlog-gauges.js';
import { PartnerMail } from './application/partner-mail.js';
import { Mailer } from './infrastructure/mailer.js';
import { noticeControllers, noticeEntities, noticeProviders } from './notices.providers.js';
import { webhookControllers, webhookEntities, webhookProviders } from './webhooks.providers.js';

export const notificationEntities = [...noticeEntities, ...webhookEntities];

@Module({
  imports: [BillingModule, IdentityModule, LicensingModule],
  controllers: [...noticeControllers, ...webhookControllers],
  providers: [AccountMail, BacklogGauges, Mailer, PartnerMail, ...noticeProviders, ...webhookProviders],
})
export class NotificationsModule {}
