import { Flag, Instant, Int, Nested, OneOf, PageQuery, Reason, Strict, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import { SUBSCRIPTION_STATUSES, type SubscriptionStatus } from '../../domain/subscriptions/subscription-state.js';
import { NewOrderRequest } from '../order.requests.js';
import { IntervalDto } from '../price.dto.js';

export class SubscribeRequest extends NewOrderRequest {
  @Uuid({ optional: true, description: "The owner's default card if left out" }) paymentMethodId?: string;
}

@Strict()
export class RenewalRequest {
  @Flag({ optional: true }) autoRenew?: boolean;
  @Uuid({ optional: true, nullable: true, description: "Null follows the owner's default card" })
  paymentMethodId?: string | null;
}

export class OptionalReasonRequest {
  @Reason({ optional: true }) reason?: string;
}

@Strict()
export class CancelRequest extends OptionalReasonRequest {
  @Flag({ optional: true, description: 'End access now instead of with the paid time. It cannot be undone' })
  immediately?: boolean;
  @Text({ max: 2000, multiline: true, optional: true }) feedback?: string;
}

@Strict()
export class PauseRequest extends OptionalReasonRequest {
  @Instant({ optional: true, description: 'Left out, it stays paused until it is resumed' }) resumeAt?: Date;
}

export class SubscriptionSearchQuery extends PageQuery {
  @Uuid({ optional: true, description: 'A user or an organization' }) ownerId?: string;
  @Uuid({ optional: true }) productId?: string;
  @OneOf(SUBSCRIPTION_STATUSES, { optional: true }) status?: SubscriptionStatus;
  @Instant({ optional: true, description: 'Only those whose card will be charged before this' })
  renewsBefore?: Date;
}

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

export class SubscriptionView {
  @Uuid() id!: string;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @OneOf(SUBSCRIPTION_STATUSES) status!: SubscriptionStatus;
  @Uuid() productId!: string;
  @Uuid() priceId!: string;
  @Uuid() licenseId!: string;
  @Nested(IntervalDto) interval!: IntervalDto;
  @Int({ description: 'What an automatic renewal costs' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant() currentPeriodStart!: Date;
  @Instant({ description: 'The end of all paid time, periods bought ahead included' })
  currentPeriodEnd!: Date;
  @Flag() autoRenew!: boolean;
  @Uuid({ nullable: true, description: "Null, or a card since removed, means the owner's default" })
  paymentMethodId!: string | null;
  @Instant({ nullable: true, description: 'The renewal or, while past due, the next try' })
  nextChargeAt!: Date | null;
  @Flag() cancelAtPeriodEnd!: boolean;
  @Nested(CancellationView, { nullable: true }) cancellation!: CancellationView | null;
  @Nested(PauseView, { nullable: true }) pause!: PauseView | null;
  @Nested(PeriodView, { list: true }) periods!: PeriodView[];
  @Instant() createdAt!: Date;
}
