import { Field, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { OrderReport } from '../application/orders/order-queries.js';
import {
  ORDER_KINDS,
  ORDER_STATUSES,
  type OrderKind,
  type OrderStatus,
  REVIEW_REASONS,
  type ReviewReason,
} from '../domain/orders/order-state.js';
import { PAYMENT_METHODS, type PaymentMethod } from '../domain/orders/payment.js';
import { REFUND_SOURCES, REFUND_STATUSES, type RefundSource, type RefundStatus } from '../domain/orders/refund.js';

class TossWindowView {
  @Text() clientKey!: string;
  @Field(
    { schema: { type: Number }, expectation: 'a number', accepts: Number.isFinite },
    { description: "In Toss's units" },
  )
  amount!: number;
}

class VirtualAccountView {
  @Text() bankCode!: string;
  @Text() accountNumber!: string;
  @Instant() dueDate!: string;
}

class PaymentView {
  @Text() provider!: string;
  @Text() paymentKey!: string;
  @OneOf(PAYMENT_METHODS) method!: PaymentMethod;
  @Text({ nullable: true }) providerMethod!: string | null;
  @Instant({ nullable: true }) approvedAt!: Date | null;
  @Int({ nullable: true }) suppliedAmount!: number | null;
  @Int({ nullable: true }) vat!: number | null;
  @Text({ nullable: true }) receiptUrl!: string | null;
  @Text({ nullable: true }) maskedCardNumber!: string | null;
  @Nested(VirtualAccountView, { nullable: true }) virtualAccount!: VirtualAccountView | null;
}

class FailureView {
  @Text() code!: string;
  @Text() message!: string;
}

class RefundView {
  @Uuid() id!: string;
  @Int() amount!: number;
  @OneOf(REFUND_STATUSES) status!: RefundStatus;
  @Instant() createdAt!: Date;
  @Instant({ nullable: true }) finishedAt!: Date | null;
}

class StaffRefundView extends RefundView {
  @Text() reason!: string;
  @OneOf(REFUND_SOURCES) source!: RefundSource;
  @Text({ nullable: true }) failureMessage!: string | null;
}

class OrderSummaryView {
  @Uuid() orderId!: string;
  @Text() orderName!: string;
  @OneOf(ORDER_KINDS) kind!: OrderKind;
  @Uuid({ nullable: true, description: 'The saved card that pays it' }) paymentMethodId!: string | null;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Uuid() priceId!: string;
  @OneOf(ORDER_STATUSES) status!: OrderStatus;
  @Int() amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Int() refundedAmount!: number;
  @Uuid({ nullable: true }) licenseId!: string | null;
  @Uuid({ nullable: true }) subscriptionId!: string | null;
  @Nested(PaymentView, { nullable: true }) payment!: PaymentView | null;
  @Nested(FailureView, { nullable: true }) failure!: FailureView | null;
  @Instant({ description: 'When it lapses if still unpaid' }) expiresAt!: Date;
  @Instant({ nullable: true }) paidAt!: Date | null;
  @Instant() createdAt!: Date;
}

export class OrderView extends OrderSummaryView {
  @Text() customerKey!: string;
  @Nested(TossWindowView, {
    nullable: true,
    description: 'For the payment window, while the order can be paid',
  })
  toss!: TossWindowView | null;
  @Nested(RefundView, { list: true }) refunds!: readonly RefundView[];
}

export class StaffOrderView extends OrderSummaryView {
  @Uuid() placedBy!: string;
  @Text({ nullable: true, description: 'Null once the account is deleted' }) buyerEmail!: string | null;
  @Text({ nullable: true }) buyerName!: string | null;
  @OneOf(REVIEW_REASONS, { nullable: true }) reviewReason!: ReviewReason | null;
  @Nested(StaffRefundView, { list: true }) refunds!: readonly StaffRefundView[];
}

export function orderView(report: OrderReport): OrderView & StaffOrderView {
  return { ...report, orderId: report.id, orderName: report.name };
}
