import { Injectable } from '@nestjs/common';
import { amountOwed, type Invoice, LinkTokens, payBy, PaymentRequested } from '#billing';
import { Organizations, type User, Users } from '#identity';
import { DomainEvents } from '#platform';
import { type Language, NotFound, type Owner } from '#platform/domain';
import { inLanguage } from '../domain/letters.js';
import { paymentLetter } from '../domain/payment-letter.js';
import { Mailer } from '../infrastructure/mailer.js';

interface Recipient {
  email: string;
  language?: Language;
}

/** Mails the link that pays an invoice. No preference turns it off. */
@Injectable()
export class PaymentMail {
  constructor(
    private readonly links: LinkTokens,
    private readonly users: Users,
    private readonly organizations: Organizations,
    private readonly mailer: Mailer,
    events: DomainEvents,
  ) {
    events.on(PaymentRequested, ({ invoice }) => this.request(invoice));
  }

  private async request(invoice: Invoice): Promise<void> {
    const [url, to] = [this.links.urlFor(invoice), await this.recipient(invoice)];
    if (url === null || !to) return;
    const due = {
      amount: amountOwed(invoice),
      deadline: payBy(invoice),
      isRenewal: invoice.orderId === null,
    };
    await this.mailer.send(to.email, inLanguage(paymentLetter({ ...invoice, ...due, url }), to.language));
  }

  /** Not the address on the invoice, which may have changed before a reminder. */
  private async recipient({ ownerType, ownerId }: Owner): Promise<Recipient | undefined> {
    if (ownerType === 'USER') return unlessDeleted(await this.users.get(ownerId));
    try {
      const { billingEmail } = await this.organizations.get(ownerId);
      if (billingEmail !== null) return { email: billingEmail };
      return unlessDeleted(await this.organizations.ownerOf(ownerId));
    } catch (error) {
      // A closed organization has nobody to write to, and must not fail the transaction that asked.
      if (error instanceof NotFound) return undefined;
      throw error;
    }
  }
}

function unlessDeleted(user: User): Recipient | undefined {
  return user.status === 'DELETED' ? undefined : user;
}
