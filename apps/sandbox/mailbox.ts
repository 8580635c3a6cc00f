import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { listen, LOOPBACK } from './ports.js';

export interface Mail {
  to: string;
  subject: string;
  text: string;
}

const MAILS_KEPT = 10_000;

/** An SMTP server that delivers nothing and remembers what it was given. */
export class Mailbox {
  /** While false it answers as a mail server in an outage does. */
  accepting = true;
  /** Addresses that it refuses for good. */
  unknown: string[] = [];
  private readonly mails: { mail: Mail; writtenAt: number }[] = [];
  private readonly smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect: (_session, done) => done(this.refusal()),
    onMailFrom: (_address, _session, done) => done(this.refusal()),
    onRcptTo: ({ address }, _session, done) =>
      done(this.unknown.some((one) => isSame(one, address)) ? smtpError(550, 'No such user') : null),
    onData: (stream, { envelope }, done) => {
      simpleParser(stream).then(({ subject = '', text = '', messageId = '' }) => {
        const writtenAt = Number(/^<(\d+)\./.exec(messageId)?.[1] ?? Date.now());
        for (const { address } of envelope.rcptTo)
          this.mails.unshift({ mail: { to: address, subject, text }, writtenAt });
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
  list(to?: string): Mail[] {
    return this.mails
      .filter(({ mail }) => to === undefined || isSame(mail.to, to))
      .sort((one, other) => other.writtenAt - one.writtenAt)
      .map(({ mail }) => mail);
  }

  stop(): Promise<void> {
    return new Promise((resolve) => this.smtp.close(resolve));
  }

  private refusal(): Error | null {
    return this.accepting ? null : smtpError(421, 'Try later');
  }
}

function isSame(address: string, other: string): boolean {
  return address.trim().toLowerCase() === other.trim().toLowerCase();
}

function smtpError(responseCode: number, message: string): Error {
  return Object.assign(new Error(message), { responseCode });
}
