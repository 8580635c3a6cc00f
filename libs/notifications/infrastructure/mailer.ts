import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { Clock, type Diagnosis, PlatformSettings, Queue } from '#platform';
import type { Wording } from '../domain/letters.js';
import { MailSettings } from './mail-settings.js';

interface Mail extends Wording {
  to: string;
  /** The same on every try, so that a reader's mail program shows a repeat once. */
  messageId?: string;
}

const MAIL_QUEUE = 'mail';
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

/** The server has no such recipient. Any other refusal may be the operator's to mend. */
export function isUndeliverable(error: unknown): boolean {
  const { command, responseCode } = error as { command?: string; responseCode?: number };
  return command === 'RCPT TO' && [550, 551, 553].includes(responseCode ?? 0);
}

/** Connects and signs in, and sends nothing. */
export async function checkMail({ smtpUrl }: MailSettings): Promise<Diagnosis[]> {
  const transport = createTransport({ url: smtpUrl, ...TIMEOUTS });
  try {
    await transport.verify();
    return [['ok', 'The mail server accepts the connection. No mail was sent.']];
  } catch (error) {
    return [['FAIL', `The mail server at SMTP_URL cannot be used: ${(error as Error).message}`]];
  } finally {
    transport.close();
  }
}

@Injectable()
export class Mailer implements OnModuleInit {
  private readonly transport: ReturnType<typeof createTransport>;

  constructor(
    private readonly queue: Queue,
    private readonly settings: MailSettings,
    private readonly platform: PlatformSettings,
    private readonly clock: Clock,
  ) {
    this.transport = createTransport({ url: settings.smtpUrl, ...TIMEOUTS });
  }

  onModuleInit(): Promise<void> {
    return this.queue.define(MAIL_QUEUE, (mail: Mail) => this.sendNow(mail));
  }

  /** Leaves after the caller's transaction commits; an SMTP outage only delays it. */
  async send(to: string, wording: Wording): Promise<void> {
    await this.queue.send(MAIL_QUEUE, { to, ...wording, messageId: this.newMessageId() } satisfies Mail);
  }

  /** For a job, outside any transaction. */
  async sendNow({ to, subject, text, messageId }: Mail): Promise<void> {
    await this.transport.sendMail({
      ...{ from: this.settings.from, to: { name: '', address: to }, subject, text, messageId },
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
  }

  /** It begins with the time at which the mail was written. */
  newMessageId(): string {
    return `<${this.clock.realNow().getTime()}.${randomUUID()}@${new URL(this.platform.publicUrl).hostname}>`;
  }
}
