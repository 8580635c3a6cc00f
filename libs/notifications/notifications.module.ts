import { Module } from '@nestjs/common';
import { AccountMail } from './application/account-mail.js';
import { Mailer } from './infrastructure/mailer.js';

@Module({ providers: [AccountMail, Mailer] })
export class NotificationsModule {}
