import {
  type Attribute,
  Flag,
  Instant,
  Int,
  InternalNotes,
  Metadata,
  Nested,
  OneOf,
  PageQuery,
  Reason,
  ReasonRequest,
  SORT_ORDERS,
  type SortOrder,
  Strict,
  Text,
  Uuid,
} from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import {
  SEARCHABLE_STATUSES,
  type SearchableStatus,
  SUBSCRIPTION_SORTS,
  type SubscriptionSort,
} from '../../application/reports/subscription-filters.js';
import { AddOnChoice, seats } from '../makeup.dto.js';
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
  @Int({ ...seats, optional: true }) quantity?: number;
  @Nested(AddOnChoice, { list: { max: 20 }, optional: true }) addOns?: AddOnChoice[];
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
  @Text({ max: 200, optional: true, description: "Part of the owner's name or address" }) q?: string;
  @OneOf(OWNER_TYPES, { optional: true }) ownerType?: OwnerType;
  @Uuid({ optional: true }) priceId?: string;
  @OneOf(CURRENCIES, { optional: true }) currency?: Currency;
  @OneOf(SEARCHABLE_STATUSES, { optional: true }) status?: SearchableStatus;
  @Flag({ optional: true }) autoRenew?: boolean;
  @OneOf(SUBSCRIPTION_SORTS, {
    optional: true,
    description: 'createdAt by default, or nextChargeAt with renewsBefore',
  })
  sort?: SubscriptionSort;
  @OneOf(SORT_ORDERS, { optional: true, description: 'DESC by default, but ASC for nextChargeAt' })
  order?: SortOrder;
  @Instant({ optional: true, description: 'Only those whose card will be charged before this' })
  renewsBefore?: Date;
}

@Strict()
export class SubscriptionNotesRequest {
  @InternalNotes({ optional: true }) internalNotes?: string | null;
  @Metadata({ optional: true }) metadata?: Record<string, Attribute>;
}
