import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { listen, LOOPBACK } from './ports.js';

export interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Most mail is never read, so it is parsed only when it is. */
interface Received {
  to: string;
  source: Buffer;
  writtenAt: number;
  parsed?: Promise<Mail>;
}

const MAILS_KEPT = 10_000;

/** An SMTP server that delivers nothing and remembers what it was given. */
export class Mailbox {
  /** While false it answers as a mail server in an outage does. */
  accepting = true;
  /** Addresses that it refuses for good. */
  unknown: string[] = [];
  private readonly mails: Received[] = [];
  private readonly smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect: (_session, done) => done(this.refusal()),
    onMailFrom: (_address, _session, done) => done(this.refusal()),
    onRcptTo: ({ address }, _session, done) =>
      done(this.unknown.some((one) => isSame(one, address)) ? smtpError(550, 'No such user') : null),
    onData: (stream, { envelope }, done) => {
      buffer(stream).then((source) => {
        const writtenAt = Number(
          /^Message-ID:\s*<(\d+)\./im.exec(source.toString('latin1'))?.[1] ?? Date.now(),
        );
        for (const { address } of envelope.rcptTo) this.mails.unshift({ to: address, source, writtenAt });
        this.mails.splice(MAILS_KEPT);
        done();
      }, done);
    },
  });

  /** Answers its URL, which asks for connections to be kept: smtp-server waits 100 ms before each greeting. */
  async start(): Promise<string> {
    // A server that is killed in mid-mail resets its connection; that is no reason to stop.
    this.smtp.on('error', () => undefined);
    return `smtp://${LOOPBACK}:${await listen(this.smtp.server)}?pool=true`;
  }

  /** Newest first, by when it was written: mail is sent by several workers, and overtakes. */
  list(to?: string, limit = Infinity): Promise<Mail[]> {
    const wanted = this.mails.filter((mail) => to === undefined || isSame(mail.to, to));
    const newest = wanted.sort((one, other) => other.writtenAt - one.writtenAt).slice(0, limit);
    return Promise.all(newest.map((mail) => (mail.parsed ??= parse(mail))));
  }

  stop(): Promise<void> {
    return new Promise((resolve) => this.smtp.close(resolve));
  }

  private refusal(): Error | null {
    return this.accepting ? null : smtpError(421, 'Try later');
  }
}

async function parse({ to, source }: Received): Promise<Mail> {
  const { subject = '', text = '' } = await simpleParser(source, { skipTextToHtml: true });
  return { to, subject, text };
}

function isSame(address: string, other: string): boolean {
  return address.trim().toLowerCase() === other.trim().toLowerCase();
}

function smtpError(responseCode: number, message: string): Error {
  return Object.assign(new Error(message), { responseCode });
}
