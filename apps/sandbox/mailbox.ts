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
  private readonly mails: Mail[] = [];
  private readonly smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onConnect: (_session, done) => done(this.refusal()),
    onMailFrom: (_address, _session, done) => done(this.refusal()),
    onData: (stream, { envelope }, done) => {
      simpleParser(stream).then(({ subject = '', text = '' }) => {
        this.mails.unshift(...envelope.rcptTo.map(({ address }) => ({ to: address, subject, text })));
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

  /** Newest first. */
  list(to?: string): Mail[] {
    return this.mails.filter((mail) => to === undefined || mail.to.toLowerCase() === to.trim().toLowerCase());
  }

  stop(): Promise<void> {
    return new Promise((resolve) => this.smtp.close(resolve));
  }

  private refusal(): Error | null {
    return this.accepting ? null : Object.assign(new Error('Try later'), { responseCode: 421 });
  }
}
