import { Injectable } from '@nestjs/common';
import type { LicenseState } from '#licensing';
import { Clock, Database } from '#platform';
import { billFor } from '../../domain/bill.js';
import { type Invoice, payBy } from '../../domain/invoices/invoice.js';
import { areSame } from '../../domain/lines.js';
import { holdsMoney, type OrderState } from '../../domain/orders/order-state.js';
import { isRunning, type SubscriptionState } from '../../domain/subscriptions/subscription-state.js';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { SubscriptionRepository } from '../../infrastructure/subscription.repository.js';
import { InvoiceQueries } from '../invoices/invoice-queries.js';
import { OrderQueries, type OrderReport } from '../orders/order-queries.js';
import { Settlement } from '../orders/settlement.js';
import type { Ticket } from './link-tokens.js';

export type Stage =
  | 'DUE'
  | 'PAID'
  | 'ALREADY_PAID'
  | 'COVERED'
  | 'AWAITING_DEPOSIT'
  | 'UNKNOWN'
  | 'VOID'
  | 'TOO_LATE'
  | 'ON_HOLD'
  | 'OTHER_PAYMENT'
  | 'ORDER_LAPSED';

export interface Standing {
  stage: Stage;
  invoice: Invoice;
  /** The order that is paying it, if there is one yet. */
  order?: OrderReport;
  /** While it is due. */
  deadline?: Date;
}

/** Where the payment of an invoice stands. Nothing here changes anything. */
@Injectable()
export class LinkStandings {
  constructor(
    private readonly database: Database,
    private readonly invoices: InvoiceQueries,
    private readonly orders: OrderRepository,
    private readonly reports: OrderQueries,
    private readonly subscriptions: SubscriptionRepository,
    private readonly settlement: Settlement,
    private readonly clock: Clock,
  ) {}

  /** Inside a transaction, the answer for a renewal holds until that ends. */
  async ofInvoice(id: string): Promise<Standing> {
    const invoice = await this.invoices.get(id);
    const closed = closedStanding(invoice);
    if (closed) return closed;
    if (invoice.orderId !== null) return this.ofInvoicedOrder(invoice, invoice.orderId);
    return this.subscriptions.change(invoice.subscriptionId as string, async ({ state }, _now, license) => {
      // It may have been paid while we waited for the lock.
      const present = await this.invoices.get(id);
      return closedStanding(present) ?? this.ofRenewal(present, state, license);
    });
  }

  /** The order speaks first: its money counts even if the invoice has been replaced. */
  async ofTicket({ invoiceId, orderId }: Ticket): Promise<Standing> {
    const standing = await this.ofInvoice(invoiceId);
    const order = await this.reports.get(orderId);
    if (holdsMoney(order)) {
      const stage = order.amount === 0 && order.creditApplied > 0 ? 'COVERED' : 'PAID';
      return { ...standing, order, stage };
    }
    const stage = stageUnderWay(order);
    if (stage) return { ...standing, order, stage };
    if (standing.stage !== 'DUE') return standing;
    return this.hasLapsed(order) ? { ...standing, stage: 'ORDER_LAPSED' } : { ...standing, order };
  }

  hasLapsed({ isOpen, expiresAt }: OrderState): boolean {
    return !isOpen || this.clock.now() >= expiresAt;
  }

  private async ofInvoicedOrder(invoice: Invoice, orderId: string): Promise<Standing> {
    const order = await this.reports.get(orderId);
    if (holdsMoney(order)) return { invoice, stage: 'ALREADY_PAID' };
    if (order.channel !== 'WINDOW') return { invoice, stage: 'OTHER_PAYMENT' };
    const stage = stageUnderWay(order);
    if (stage) return { invoice, order, stage };
    if (this.hasLapsed(order)) return { invoice, stage: 'TOO_LATE' };
    if (!(await this.settlement.isWanted(await this.orders.get(orderId)))) return { invoice, stage: 'VOID' };
    return { invoice, order, stage: 'DUE', deadline: payBy(invoice) };
  }

  private async ofRenewal(
    invoice: Invoice,
    state: SubscriptionState,
    license: LicenseState,
  ): Promise<Standing> {
    if (!billsNextPeriod(invoice, state)) return { invoice, stage: 'VOID' };
    const open = await this.database.table(OrderEntity).findBy({ licenseId: state.licenseId, isOpen: true });
    const own = open.find((candidate) => pays(candidate, invoice));
    const order = own && (await this.reports.get(own.id));
    const stage = order && stageUnderWay(order);
    if (stage) return { invoice, order, stage };
    if (license.status === 'SUSPENDED') return { invoice, stage: 'ON_HOLD' };
    if (license.status === 'REVOKED') return { invoice, stage: 'VOID' };
    if (!isRunning(state) && license.status === 'EXPIRED_HARD') return { invoice, stage: 'TOO_LATE' };
    if (open.some((other) => other !== own)) return { invoice, stage: 'OTHER_PAYMENT' };
    const deadline = isRunning(state) ? payBy(invoice) : (license.graceUntil ?? undefined);
    return { invoice, order, stage: 'DUE', deadline };
  }
}

function closedStanding(invoice: Invoice): Standing | undefined {
  const { status, credit, total } = invoice;
  if (status === 'OPEN' || status === 'UNCOLLECTIBLE') return undefined;
  if (status === 'VOID') return { invoice, stage: 'VOID' };
  return { invoice, stage: status === 'PAID' && credit === total ? 'COVERED' : 'ALREADY_PAID' };
}

function stageUnderWay({ status, attempt }: OrderState): Stage | undefined {
  if (status === 'WAITING_FOR_DEPOSIT') return 'AWAITING_DEPOSIT';
  return attempt ? 'UNKNOWN' : undefined;
}

/** An invoice that was written off no longer follows its subscription, which may have moved on since. */
function billsNextPeriod({ ownerId, periodStart, lines }: Invoice, state: SubscriptionState): boolean {
  return (
    ownerId === state.ownerId &&
    periodStart?.getTime() === state.paidThrough.getTime() &&
    areSame(lines, billFor(state))
  );
}

function pays({ kind, channel, onInvoice, ownerId, lines }: OrderState, invoice: Invoice): boolean {
  return (
    kind === 'MANUAL_RENEWAL' &&
    channel === 'WINDOW' &&
    !onInvoice &&
    ownerId === invoice.ownerId &&
    areSame(lines, invoice.lines)
  );
}
