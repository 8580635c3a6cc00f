import { Injectable } from '@nestjs/common';
import { Transactions } from '#platform';
import { DomainError } from '#platform/domain';
import { ConfirmPayment, type Redirect } from '../orders/confirm-payment.js';
import { Settlement } from '../orders/settlement.js';
import { ManualRenewals } from '../subscriptions/manual-renewals.js';
import { LinkStandings } from './link-standings.js';
import { badLink, type Ticket } from './link-tokens.js';

/** Paying an invoice without signing in. Both steps may be repeated, or run concurrently. */
@Injectable()
export class LinkPayments {
  constructor(
    private readonly transactions: Transactions,
    private readonly standings: LinkStandings,
    private readonly renewals: ManualRenewals,
    private readonly confirmation: ConfirmPayment,
    private readonly settlement: Settlement,
  ) {}

  /** Finds or places the order that pays the invoice. Nothing if the invoice cannot be paid now. */
  async begin(invoiceId: string): Promise<Ticket | undefined> {
    const earlier = await this.standings.ofInvoice(invoiceId);
    if (earlier.stage !== 'DUE') return undefined;
    if (earlier.order && this.standings.hasLapsed(earlier.order))
      await this.settlement.abandon(earlier.order.id);

    // One lock covers the look and the order, or a late click would buy the period after this one.
    return this.transactions.run(async () => {
      const { stage, invoice, order } = await this.standings.ofInvoice(invoiceId);
      if (stage !== 'DUE') return undefined;
      const orderId =
        order?.id ??
        (await this.renewals.place(invoice.subscriptionId as string, {}, { channel: 'WINDOW' }, undefined));
      return { invoiceId, orderId };
    });
  }

  /** Answers the code of a refusal. A window that was left open takes no money once the invoice is settled. */
  async confirm(ticket: Ticket, redirect: Redirect): Promise<string | undefined> {
    if (redirect.orderId !== ticket.orderId) throw badLink();
    const { stage, order } = await this.standings.ofTicket(ticket);
    if (order?.id !== ticket.orderId || (stage !== 'DUE' && stage !== 'UNKNOWN')) return undefined;
    try {
      await this.confirmation.execute(redirect);
      return undefined;
    } catch (error) {
      if (error instanceof DomainError) return error.code;
      throw error;
    }
  }
}
