import { Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import { SUBSCRIPTION_STATUSES, type SubscriptionStatus } from '../../domain/subscriptions/transitions.js';
import { CouponView } from '../coupons/promotion.dto.js';
import { LineView } from '../line.view.js';
import { BoughtAddOnView } from '../makeup.dto.js';
import { IntervalDto } from '../price.dto.js';

const refundable = { description: 'What was paid for the time given up. Only staff can refund it' };

export class CancelQuoteView {
  @Instant() effectiveAt!: Date;
  @Int(refundable) refundable!: number;
  @OneOf(CURRENCIES) currency!: Currency;
}

class CancellationView {
  @Text({ nullable: true }) reason!: string | null;
  @Text({ nullable: true }) feedback!: string | null;
  @Int(refundable) refundable!: number;
}

class PauseView {
  @Instant({ description: 'Paid time from here on is kept' }) keptFrom!: string;
  @Instant({ nullable: true }) resumeAt!: string | null;
}

class PeriodView {
  @Uuid() orderId!: string;
  @Instant() startsAt!: Date;
  @Instant({ nullable: true }) endsAt!: Date | null;
}

class PendingChangeView {
  @Uuid() priceId!: string;
  @Text() name!: string;
  @Int() amount!: number;
  @Int() quantity!: number;
  @Nested(BoughtAddOnView, { list: true }) addOns!: BoughtAddOnView[];
  @Instant() effectiveAt!: Date;
}

export class SubscriptionView {
  @Uuid() id!: string;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @OneOf(SUBSCRIPTION_STATUSES) status!: SubscriptionStatus;
  @Uuid() productId!: string;
  @Uuid() priceId!: string;
  @Uuid() licenseId!: string;
  @Text() name!: string;
  @Nested(IntervalDto) interval!: IntervalDto;
  @Int({ description: 'Seats' }) quantity!: number;
  @Nested(BoughtAddOnView, { list: true }) addOns!: BoughtAddOnView[];
  @Int() priceVersion!: number;
  @Flag({ description: 'Its price or its plan has been edited since it was sold' })
  newerVersionAvailable!: boolean;
  @Int({ description: 'The price of a period, for all seats and add-ons' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant() currentPeriodStart!: Date;
  @Instant({ description: 'The end of all paid time, periods bought ahead included' })
  currentPeriodEnd!: Date;
  @Flag() autoRenew!: boolean;
  @Uuid({ nullable: true, description: "Null, or a card since removed, means the owner's default" })
  paymentMethodId!: string | null;
  @Instant({ nullable: true, description: 'The renewal or, while past due, the next try' })
  nextChargeAt!: Date | null;
  @Int({ description: 'What the next period will cost, before any credit' }) nextAmount!: number;
  @Nested(CouponView, { nullable: true }) coupon!: CouponView | null;
  @Nested(LineView, { list: true, description: 'What will be added to the next invoice' })
  carried!: LineView[];
  @Nested(PendingChangeView, { nullable: true }) pendingChange!: PendingChangeView | null;
  @Instant({ nullable: true, description: 'Null unless it began as a trial' }) trialEndsAt!: Date | null;
  @Flag() cancelAtPeriodEnd!: boolean;
  @Nested(CancellationView, { nullable: true }) cancellation!: CancellationView | null;
  @Nested(PauseView, { nullable: true }) pause!: PauseView | null;
  @Nested(PeriodView, { list: true }) periods!: PeriodView[];
  @Instant() createdAt!: Date;
}
