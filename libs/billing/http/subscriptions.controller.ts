import { Controller, Get, Param, Query } from '@nestjs/common';
import {
  Answers,
  CallerId,
  Flag,
  IdPath,
  Instant,
  mapPage,
  Nested,
  OneOf,
  type Page,
  PageOf,
  Uuid,
} from '#platform';
import { OWNER_TYPES, type OwnerType } from '#platform/domain';
import { Buyers } from '../application/buyers.js';
import { type SubscriptionReport, Subscriptions } from '../application/subscriptions.js';
import { SUBSCRIPTION_STATUSES, type SubscriptionStatus } from '../domain/subscription.js';
import { BuyerQuery } from './order.requests.js';
import { IntervalDto } from './price.dto.js';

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
  @Instant() currentPeriodStart!: Date;
  @Instant({ description: 'The end of all paid time, periods bought ahead included' })
  currentPeriodEnd!: Date;
  @Flag({ description: 'A subscription is renewed by buying its price again' }) autoRenew!: boolean;
  @Flag() cancelAtPeriodEnd!: boolean;
  @Nested(PeriodView, { list: true }) periods!: PeriodView[];
  @Instant() createdAt!: Date;
}

export function subscriptionView(report: SubscriptionReport): SubscriptionView {
  return { ...report, currentPeriodEnd: report.paidThrough, autoRenew: false, cancelAtPeriodEnd: false };
}

@Controller('api/v1/subscriptions')
export class SubscriptionsController {
  constructor(
    private readonly subscriptions: Subscriptions,
    private readonly buyers: Buyers,
  ) {}

  @Get()
  @Answers(200, PageOf(SubscriptionView), "The caller's subscriptions")
  async list(
    @CallerId() userId: string,
    @Query() { organizationId, ...page }: BuyerQuery,
  ): Promise<Page<SubscriptionView>> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return mapPage(await this.subscriptions.list(ownerId, page), subscriptionView);
  }

  @Get(':id')
  @Answers(200, SubscriptionView, 'One subscription with its paid periods')
  async get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<SubscriptionView> {
    return subscriptionView(await this.subscriptions.get(id, userId));
  }
}
