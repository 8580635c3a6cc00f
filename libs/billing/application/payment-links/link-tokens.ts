import { timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { PlatformSettings, SecretBox } from '#platform';
import { NotFound } from '#platform/domain';
import type { Invoice } from '../../domain/invoices/invoice.js';

/** One order that was opened to pay one invoice. */
export interface Ticket {
  invoiceId: string;
  orderId: string;
}

/**
 * Signs ids, so nothing is stored. The gateway learns the address to return to, and its script can read
 * that of its page, so both hold a ticket in place of the link's token. A ticket opens no further order.
 * Both go in the query, which the request log leaves out.
 */
@Injectable()
export class LinkTokens {
  constructor(
    private readonly secrets: SecretBox,
    private readonly settings: PlatformSettings,
  ) {}

  /** Null unless the invoice is waiting to be paid in the gateway's window. */
  urlFor({ id, status, payTo }: Invoice): string | null {
    if (status !== 'OPEN' || payTo.length > 0) return null;
    return `${this.settings.publicUrl}/pay?token=${this.sign('link', [id])}`;
  }

  invoiceIdIn(token: string): string {
    const [invoiceId] = this.verify('link', token) as [string];
    return invoiceId;
  }

  signTicket({ invoiceId, orderId }: Ticket): string {
    return this.sign('ticket', [invoiceId, orderId]);
  }

  readTicket(signed: string): Ticket {
    const [invoiceId, orderId] = this.verify('ticket', signed) as [string, string];
    return { invoiceId, orderId };
  }

  private sign(purpose: 'link' | 'ticket', ids: string[]): string {
    return [...ids, this.secrets.sign(`payment-${purpose} ${ids.join('.')}`)].join('.');
  }

  private verify(purpose: 'link' | 'ticket', signed: string): string[] {
    const ids = signed.split('.').slice(0, -1);
    const [given, expected] = [Buffer.from(signed), Buffer.from(this.sign(purpose, ids))];
    if (given.length !== expected.length || !timingSafeEqual(given, expected)) throw badLink();
    return ids;
  }
}

export function badLink(): NotFound {
  return new NotFound('INVALID_PAYMENT_LINK', 'This is not a payment link of ours.');
}
