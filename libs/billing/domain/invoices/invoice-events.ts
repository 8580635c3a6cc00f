import { AuditedEvent, DomainEvent } from '#platform/domain';
import type { CreditNote } from './credit-note.js';
import type { Invoice } from './invoice.js';

/** For an invoice that is issued unpaid, or ends so. The others are told by their order's events. */
export class InvoiceChanged extends AuditedEvent {
  readonly name: string;
  /** The invoice just after the event. */
  readonly invoice: Readonly<Invoice>;

  constructor(invoice: Invoice, at: Date) {
    const { id, ownerId, number, status, total, currency } = invoice;
    super({
      at,
      targetType: 'invoice',
      targetId: id,
      userId: ownerId,
      after: { number, status, total, currency },
    });
    this.name = { OPEN: 'invoice.opened', VOID: 'invoice.voided' }[status as string] ?? 'invoice.written-off';
    this.invoice = { ...invoice };
  }
}

/** Not in the audit trail, where another event records the same change. */
abstract class InvoiceStep extends DomainEvent {
  /** The invoice just after the event. */
  readonly invoice: Readonly<Invoice>;

  constructor(
    invoice: Invoice,
    readonly at: Date,
  ) {
    super();
    this.invoice = { ...invoice };
  }
}

/** For every invoice, open or paid. */
export class InvoiceIssued extends InvoiceStep {
  readonly name = 'invoice.issued';
}

/** Also follows `InvoiceIssued` for one that is paid as it is issued. */
export class InvoicePaid extends InvoiceStep {
  readonly name = 'invoice.paid';
}

export class InvoiceCredited extends InvoiceStep {
  readonly name = 'invoice.credited';

  constructor(
    invoice: Invoice,
    readonly creditNote: Readonly<CreditNote>,
  ) {
    super(invoice, creditNote.issuedAt);
  }
}

/** The buyer should be sent a link for paying an open invoice, or be reminded of it. */
export class PaymentRequested extends DomainEvent {
  readonly name = 'invoice.payment-requested';

  constructor(readonly invoice: Readonly<Invoice>) {
    super();
  }
}
