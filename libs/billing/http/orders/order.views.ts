import { Field, Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { OrderReport } from '../../application/orders/order-queries.js';
import { sumOf, sumOfKind } from '../../domain/lines.js';
import {
  type Channel,
  CHANNELS,
  ORDER_KINDS,
  ORDER_STATUSES,
  type OrderKind,
  type OrderStatus,
  type OrderTerms,
  REVIEW_REASONS,
  type ReviewReason,
} from '../../domain/orders/order-state.js';
import { PAYMENT_METHODS, type PaymentMethod } from '../../domain/orders/payment.js';
import {
  REFUND_SOURCES,
  REFUND_STATUSES,
  type RefundSource,
  type RefundStatus,
} from '../../domain/orders/refund.js';
import { bankNameOf } from '../../infrastructure/toss/toss-banks.js';
import { BankDetailsView } from '../bank/bank.dto.js';
import { LineView } from '../line.view.js';

class TossWindowView {
  @Text() clientKey!: string;
  @Field(
    { schema: { type: Number }, expectation: 'a number', accepts: Number.isFinite },
    { description: "In Toss's units" },
  )
  amount!: number;
}

class BankNameView {
  @Text() ko!: string;
  @Text() en!: string;
}

class VirtualAccountView {
  @Text() bankCode!: string;
  @Nested(BankNameView) bankName!: BankNameView;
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
  @Int({ description: 'What goes back as money' }) amount!: number;
  @Int({ description: 'What goes back to the balance' }) credit!: number;
  @OneOf(REFUND_STATUSES) status!: RefundStatus;
  @Instant() createdAt!: Date;
  @Instant({ nullable: true }) finishedAt!: Date | null;
}

class StaffRefundView extends RefundView {
  @Text() reason!: string;
  @OneOf(REFUND_SOURCES) source!: RefundSource;
  @Text({ nullable: true }) failureMessage!: string | null;
}

export class OrderPreviewView {
  @Text() orderName!: string;
  @Int({ description: 'Seats' }) quantity!: number;
  @Nested(LineView, { list: true }) lines!: LineView[];
  @Int() discount!: number;
  @Int({ description: 'The sum of the lines' }) total!: number;
  @Int({ description: 'The part of the total that the balance pays' }) creditApplied!: number;
  @Int({ description: 'The rest, which is paid in money' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Text({ nullable: true }) couponCode!: string | null;
}

export class SubscribePreviewView extends OrderPreviewView {
  @Int({ description: '0 unless it would begin with a trial' }) trialDays!: number;
}

class OrderSummaryView extends OrderPreviewView {
  @Uuid() orderId!: string;
  @OneOf(CHANNELS) channel!: Channel;
  @OneOf(ORDER_KINDS) kind!: OrderKind;
  @Uuid({ nullable: true, description: 'The saved card that pays it' }) paymentMethodId!: string | null;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Uuid({ nullable: true, description: 'Null for a top-up' }) priceId!: string | null;
  @OneOf(ORDER_STATUSES) status!: OrderStatus;
  @Flag({ description: 'It can still be paid, and holds its coupon and credit' }) isOpen!: boolean;
  @Flag({ description: 'Toss has yet to say what became of a payment or refund' }) outcomeUnknown!: boolean;
  @Int({ description: 'Of amount' }) refundedAmount!: number;
  @Int({ description: 'Of creditApplied' }) refundedCredit!: number;
  @Int({ description: 'What a plan change moved to the balance' }) convertedAmount!: number;
  @Uuid({ nullable: true }) invoiceId!: string | null;
  @Nested(BankDetailsView, { list: true, description: 'Where to send a bank transfer' })
  payTo!: BankDetailsView[];
  @Uuid({ nullable: true }) licenseId!: string | null;
  @Uuid({ nullable: true }) subscriptionId!: string | null;
  @Uuid({ nullable: true, description: 'The partner whose referral code came with this order' }) referrerId!:
    string | null;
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
  const account = report.payment?.virtualAccount;
  const virtualAccount = account ? { ...account, bankName: bankNameOf(account.bankCode) } : null;
  const payment = report.payment && { ...report.payment, virtualAccount };
  return { ...report, ...orderPreviewView(report), orderId: report.id, payment };
}

export function orderPreviewView({
  name,
  lines,
  creditApplied,
  currency,
  coupon,
  makeup,
}: OrderTerms): OrderPreviewView {
  const total = sumOf(lines);
  return {
    ...{ orderName: name, lines, total, creditApplied, currency, amount: total - creditApplied },
    ...{
      quantity: makeup?.quantity ?? 1,
      discount: sumOfKind(lines, 'DISCOUNT'),
      couponCode: coupon?.code ?? null,
    },
  };
}
