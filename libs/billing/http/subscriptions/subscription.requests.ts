import { Flag, Instant, Int, OneOf, PageQuery, Reason, ReasonRequest, Strict, Text, Uuid } from '#platform';
import { SUBSCRIPTION_STATUSES, type SubscriptionStatus } from '../../domain/subscriptions/transitions.js';
import { NewOrderRequest } from '../orders/order.requests.js';
import { OwnerRequest } from '../owner.dto.js';

const days = { min: 1, max: 3650 };

export class SubscribeRequest extends NewOrderRequest {
  @Flag({ optional: true, description: 'Left out, it starts with a trial if the owner can have one' })
  trial?: boolean;
}

@Strict()
export class ComplimentaryRequest extends OwnerRequest {
  @Uuid() priceId!: string;
  @Int({ ...days, optional: true, description: 'One interval of the price by default' }) days?: number;
  @Flag({ optional: true, description: 'Beside a subscription that is running' }) additional?: boolean;
  @Reason() reason!: string;
}

export class ExtendSubscriptionRequest extends ReasonRequest {
  @Int(days) days!: number;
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
