import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { Queue } from '#platform';
import type { Wording } from '../domain/letters.js';
import { MailSettings } from './mail-settings.js';

interface Mail extends Wording {
  to: string;
}

const MAIL_QUEUE = 'mail';
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

@Injectable()
export class Mailer implements OnModuleInit {
  constructor(
    private readonly queue: Queue,
    private readonly settings: MailSettings,
  ) {}

  async onModuleInit(): Promise<void> {
    const transport = createTransport({ url: this.settings.smtpUrl, ...TIMEOUTS });
    await this.queue.define(MAIL_QUEUE, async ({ to, subject, text }: Mail) => {
      await transport.sendMail({ from: this.settings.from, to: { name: '', address: to }, subject, text });
    });
  }

  /** Leaves after the caller's transaction commits; an SMTP outage only delays it. */
  async send(to: string, wording: Wording): Promise<void> {
    await this.queue.send(MAIL_QUEUE, { to, ...wording } satisfies Mail);
  }
}
