import { AuditedEvent, DomainEvent } from '#platform/domain';
import type { Invoice } from './invoice.js';

/** For an invoice that is issued unpaid, or ends so. The others are told by their order's events. */
export class InvoiceChanged extends AuditedEvent {
  readonly name: string;

  constructor({ id, ownerId, number, status, total, currency }: Invoice, at: Date) {
    super({
      at,
      targetType: 'invoice',
      targetId: id,
      userId: ownerId,
      after: { number, status, total, currency },
    });
    this.name = { OPEN: 'invoice.opened', VOID: 'invoice.voided' }[status as string] ?? 'invoice.written-off';
  }
}

/** The buyer should be sent a link for paying an open invoice, or be reminded of it. */
export class PaymentRequested extends DomainEvent {
  readonly name = 'invoice.payment-requested';

  constructor(readonly invoice: Readonly<Invoice>) {
    super();
  }
}
