import { Module } from '@nestjs/common';
import { BillingModule } from '#billing';
import { IdentityModule } from '#identity';
import { AccountMail } from './application/account-mail.js';
import { PaymentMail } from './application/payment-mail.js';
import { Mailer } from './infrastructure/mailer.js';

@Module({ imports: [BillingModule, IdentityModule], providers: [AccountMail, Mailer, PaymentMail] })
export class NotificationsModule {}
