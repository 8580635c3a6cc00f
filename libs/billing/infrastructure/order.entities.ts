import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, Unique } from 'typeorm';
import { Sealed } from '#platform';
import type { Policy } from '#licensing';
import type { Currency, OwnerType } from '#platform/domain';
import type { Coupon } from '../domain/coupon.js';
import type { Line } from '../domain/lines.js';
import type { Makeup } from '../domain/makeup.js';
import type { PlanChange } from '../domain/subscriptions/plan-terms.js';
import type { Interval } from '../domain/subscriptions/interval.js';
import type {
  Attempt,
  Channel,
  OrderKind,
  OrderState,
  OrderStatus,
  ReviewReason,
} from '../domain/orders/order-state.js';
import type { PaidPeriod, ValuePart } from '../domain/subscriptions/paid-time.js';
import type { Payment, PaymentMethod, VirtualAccount } from '../domain/orders/payment.js';
import type { Refund, RefundSource, RefundStatus } from '../domain/orders/refund.js';
import { PriceEntity } from './price.entity.js';
import { SavedCardEntity } from './saved-card.entity.js';
import { SubscriptionEntity } from './subscription.entity.js';

@Entity({ schema: 'billing', name: 'orders' })
@Check('orders_refunds_within_amount', 'refunded_amount BETWEEN 0 AND amount')
@Check('orders_refunds_within_credit', 'refunded_credit BETWEEN 0 AND credit_applied')
@Index('orders_of_subscription', ['subscriptionId', 'createdAt'])
@Index(['createdAt', 'id'])
// The rule: a subscription is not charged again while an earlier renewal is undecided.
@Index(['subscriptionId'], { unique: true, where: `kind = 'RENEWAL' AND status = 'PENDING'` })
@Index('orders_text', { synchronize: false })
export class OrderEntity implements OrderState {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: OrderKind;
  @Column('text') channel!: Channel;
  @Column('boolean') onInvoice!: boolean;
  @ForeignKey(() => SavedCardEntity) @Column('uuid', { nullable: true }) paymentMethodId!: string | null;
  @Column('text') ownerType!: OwnerType;
  @Index() @Column('uuid') ownerId!: string;
  @Index() @ForeignKey('users') @Column('uuid') placedBy!: string;
  @Column('text', { nullable: true }) buyerEmail!: string | null;
  @Column('text', { nullable: true }) buyerName!: string | null;
  @ForeignKey('products') @Column('uuid', { nullable: true }) productId!: string | null;
  @ForeignKey('plans') @Column('uuid', { nullable: true }) planId!: string | null;
  @ForeignKey(() => PriceEntity) @Column('uuid', { nullable: true }) priceId!: string | null;
  @Column('jsonb', { nullable: true }) policy!: Policy | null;
  @Column('jsonb', { nullable: true }) makeup!: Makeup | null;
  @Column('text') name!: string;
  @Column('jsonb') lines!: Line[];
  @Column('bigint') listAmount!: number;
  @Column('jsonb', { nullable: true }) coupon!: Coupon | null;
  @Column('boolean') redeemsCoupon!: boolean;
  @Column('uuid', { nullable: true }) referrerId!: string | null;
  @Column('integer', { nullable: true }) freeDays!: number | null;
  @Column('jsonb', { nullable: true }) planChange!: PlanChange | null;
  @Column('bigint') creditApplied!: number;
  @Column('bigint') amount!: number;
  @Column('text') currency!: Currency;
  @Column('jsonb', { nullable: true }) interval!: Interval | null;
  @Column('boolean') additional!: boolean;
  @Column('text') status!: OrderStatus;
  @Column('boolean') isOpen!: boolean;
  @Column('integer') revision!: number;
  @Column('jsonb', { nullable: true }) attempt!: Attempt | null;
  @Column('jsonb', { nullable: true }) failure!: OrderState['failure'];
  @Column('bigint') refundedAmount!: number;
  @Column('bigint') refundedCredit!: number;
  @Column('bigint') convertedAmount!: number;
  @Index() @ForeignKey('licenses') @Column('uuid', { nullable: true }) licenseId!: string | null;
  @ForeignKey(() => SubscriptionEntity) @Column('uuid', { nullable: true }) subscriptionId!: string | null;
  @Column('text', { nullable: true }) reviewReason!: ReviewReason | null;
  @Column('timestamptz') expiresAt!: Date;
  @Index() @Column('timestamptz', { nullable: true }) checkAt!: Date | null;
  @Column('timestamptz', { nullable: true }) paidAt!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** The keys are the rule: one payment per order, and one order per payment. */
@Entity({ schema: 'billing', name: 'payments' })
@Unique(['provider', 'paymentKey'])
export class PaymentEntity implements Payment {
  @ForeignKey(() => OrderEntity) @PrimaryColumn('uuid') orderId!: string;
  @Column('text') provider!: string;
  @Index() @Column('text') paymentKey!: string;
  @Column('text') method!: PaymentMethod;
  @Column('text', { nullable: true }) providerMethod!: string | null;
  @Column('timestamptz', { nullable: true }) approvedAt!: Date | null;
  @Column('bigint', { nullable: true }) suppliedAmount!: number | null;
  @Column('bigint', { nullable: true }) vat!: number | null;
  @Column('text', { nullable: true }) receiptUrl!: string | null;
  @Column('text', { nullable: true }) maskedCardNumber!: string | null;
  @Column('jsonb', { nullable: true }) virtualAccount!: VirtualAccount | null;
  @Column('text', { nullable: true }) depositSecretHash!: string | null;
  @Column('text', { nullable: true }) lastTransactionKey!: string | null;
  @Column('timestamptz') createdAt!: Date;
}

@Entity({ schema: 'billing', name: 'refunds' })
@Unique(['orderId', 'transactionKey'])
export class RefundEntity implements Refund {
  @PrimaryColumn('uuid') id!: string;
  @ForeignKey(() => OrderEntity) @Column('uuid') orderId!: string;
  @Column('bigint') amount!: number;
  @Column('bigint') credit!: number;
  @Column('boolean') endsAccess!: boolean;
  @Column('text') reason!: string;
  @Column('text') source!: RefundSource;
  @Column('text') status!: RefundStatus;
  @Column('uuid', { nullable: true }) idempotencyKey!: string | null;
  @Sealed() @Column('text', { nullable: true }) sealedAccount!: string | null;
  @Column('text', { nullable: true }) transactionKey!: string | null;
  @Column('text', { nullable: true }) failureMessage!: string | null;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}

/** The primary key is the rule: one period per order. Changed only under the licence's lock. */
@Entity({ schema: 'billing', name: 'paid_periods' })
export class PaidPeriodEntity implements PaidPeriod {
  @ForeignKey(() => OrderEntity) @PrimaryColumn('uuid') orderId!: string;
  @Index() @ForeignKey('licenses') @Column('uuid') licenseId!: string;
  @Column('timestamptz') startsAt!: Date;
  @Column('timestamptz', { nullable: true }) endsAt!: Date | null;
  @Column('boolean') opensRun!: boolean;
  @Column('jsonb') parts!: ValuePart[];
}

/** The gateway knows a buyer by this random key, never by our id or their address. */
@Entity({ schema: 'billing', name: 'customers' })
export class CustomerEntity {
  @PrimaryColumn('uuid') ownerId!: string;
  @Column('uuid', { unique: true }) customerKey!: string;
}

/** How far the gateway's list of transactions has been read. */
@Entity({ schema: 'billing', name: 'ledger_cursors' })
export class LedgerCursorEntity {
  @PrimaryColumn('text') merchant!: string;
  @Column('timestamptz') readUntil!: Date;
}
