import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { OwnerDirectory } from '#identity';
import {
  Database,
  fold,
  given,
  holdsSearched,
  searchFor,
  isUuid,
  type Page,
  type PageRequest,
  paginate,
} from '#platform';
import type { BankDetails } from '../../domain/bank-transfer.js';
import { isOutcomeUnknown } from '../../domain/orders/check-schedule.js';
import type { OrderKind, OrderState, OrderStatus } from '../../domain/orders/order-state.js';
import type { Order } from '../../domain/orders/order.js';
import type { Payment } from '../../domain/orders/payment.js';
import type { Refund } from '../../domain/orders/refund.js';
import { InvoiceEntity } from '../../infrastructure/invoices/invoice.entities.js';
import { CustomerEntity, OrderEntity } from '../../infrastructure/order.entities.js';
import { OrderRepository } from '../../infrastructure/order.repository.js';
import { TossGateway } from '../../infrastructure/toss/toss-gateway.js';
import { Buyers } from '../buyers.js';
import { type DocumentFilter, keepCreatedBetween } from '../reports/document-filters.js';

export interface OrderSearch extends PageRequest, DocumentFilter {
  ownerId?: string;
  status?: OrderStatus;
  kind?: OrderKind;
  subscriptionId?: string;
  needsReview?: boolean;
  outcomeUnknown?: boolean;
}

export interface OrderReport extends OrderState {
  customerKey: string;
  toss: { clientKey: string; amount: number } | null;
  payment: Payment | null;
  refunds: readonly Refund[];
  invoiceId: string | null;
  payTo: BankDetails[];
  outcomeUnknown: boolean;
}

/** The order's id and the gateway's key are matched whole. Each alternative has an index. */
const MATCHES = `(
  purchase.ownerId = ANY(:owners) OR purchase.id = :id
  OR ${['purchase.name', 'purchase.buyerEmail', 'purchase.buyerName'].map(holdsSearched).join(' OR ')}
  OR purchase.id = ANY(ARRAY(SELECT order_id FROM billing.payments WHERE payment_key = :q))
)`;

/** `isOutcomeUnknown` in SQL. Such an order is always due a check, and that column has an index. */
const OUTCOME_UNKNOWN = `(
  purchase.checkAt IS NOT NULL AND (
    purchase.attempt IS NOT NULL AND purchase.channel <> 'BANK_TRANSFER'
    OR EXISTS (SELECT FROM billing.refunds WHERE order_id = purchase.id AND status = 'PENDING')
  )
)`;

@Injectable()
export class OrderQueries {
  constructor(
    private readonly database: Database,
    private readonly orders: OrderRepository,
    private readonly gateway: TossGateway,
    private readonly buyers: Buyers,
    private readonly owners: OwnerDirectory,
  ) {}

  /** `userId` is left out for staff. */
  async get(id: string, userId?: string): Promise<OrderReport> {
    const order = await this.orders.get(id);
    if (userId !== undefined) await this.buyers.assertManages(userId, order.state);
    const [report] = (await this.report([order])) as [OrderReport];
    return report;
  }

  async assertOwn(id: string, userId: string): Promise<void> {
    await this.buyers.assertManages(userId, (await this.orders.get(id)).state);
  }

  async search({
    ownerId,
    status,
    kind,
    subscriptionId,
    needsReview,
    outcomeUnknown,
    currency,
    q,
    ...rest
  }: OrderSearch): Promise<Page<OrderReport>> {
    const query = this.database
      .table(OrderEntity)
      .createQueryBuilder('purchase')
      .where(given({ ownerId, status, kind, subscriptionId, currency }));
    keepCreatedBetween(query, rest);
    if (q !== undefined) {
      const id = fold(q)
        .replace(/[\s\p{Cf}]/gu, '')
        .toLowerCase();
      const owners = await this.owners.idsMatching(q);
      query.andWhere(MATCHES, { q, id: isUuid(id) ? id : null, owners, ...searchFor(q) });
    }
    if (outcomeUnknown !== undefined)
      query.andWhere(outcomeUnknown ? OUTCOME_UNKNOWN : `NOT ${OUTCOME_UNKNOWN}`);
    if (needsReview !== undefined) query.andWhere({ reviewReason: needsReview ? Not(IsNull()) : IsNull() });
    const { items, nextCursor } = await paginate(query, rest);
    return { items: await this.report(await this.orders.withDetails(items)), nextCursor };
  }

  countUnknown(): Promise<number> {
    return this.database.table(OrderEntity).createQueryBuilder('purchase').where(OUTCOME_UNKNOWN).getCount();
  }

  /** The rows that hold a user's name and address without being the user's own orders. */
  placedForOrganizations(placedBy: string): Promise<Partial<OrderState>[]> {
    const select = { id: true, ownerId: true, buyerEmail: true, buyerName: true, createdAt: true };
    return this.database.table(OrderEntity).find({ select, where: { placedBy, ownerType: 'ORG' } });
  }

  private async report(orders: Order[]): Promise<OrderReport[]> {
    const customers = await this.database
      .table(CustomerEntity)
      .findBy({ ownerId: In(orders.map(({ state }) => state.ownerId)) });
    const invoices = await this.database
      .table(InvoiceEntity)
      .findBy({ orderId: In(orders.map(({ state }) => state.id)), status: Not('VOID') });
    const invoiceOf = ({ id }: OrderState): InvoiceEntity | undefined =>
      invoices.find(({ orderId }) => orderId === id);
    return orders.map(({ state, payment, refunds }) => ({
      ...state,
      invoiceId: invoiceOf(state)?.id ?? null,
      payTo: state.isOpen ? (invoiceOf(state)?.payTo ?? []) : [],
      customerKey: customers.find(({ ownerId }) => ownerId === state.ownerId)?.customerKey ?? '',
      toss:
        state.channel === 'WINDOW' && state.isOpen && !payment
          ? this.gateway.windowFor(state.amount, state.currency)
          : null,
      payment,
      refunds,
      outcomeUnknown: isOutcomeUnknown(state, refunds),
    }));
  }
}
