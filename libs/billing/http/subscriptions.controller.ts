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
  PageQuery,
  Uuid,
} from '#platform';
import { type SubscriptionReport, Subscriptions } from '../application/subscriptions.js';
import { SUBSCRIPTION_STATUSES, type SubscriptionStatus } from '../domain/subscription.js';
import { IntervalDto } from './price.dto.js';

class PeriodView {
  @Uuid() orderId!: string;
  @Instant() startsAt!: Date;
  @Instant({ nullable: true }) endsAt!: Date | null;
}

class SubscriptionView {
  @Uuid() id!: string;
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

function subscriptionView(report: SubscriptionReport): SubscriptionView {
  return { ...report, currentPeriodEnd: report.paidThrough, autoRenew: false, cancelAtPeriodEnd: false };
}

@Controller('api/v1/subscriptions')
export class SubscriptionsController {
  constructor(private readonly subscriptions: Subscriptions) {}

  @Get()
  @Answers(200, PageOf(SubscriptionView), "The caller's subscriptions")
  async list(@CallerId() userId: string, @Query() page: PageQuery): Promise<Page<SubscriptionView>> {
    return mapPage(await this.subscriptions.list(userId, page), subscriptionView);
  }

  @Get(':id')
  @Answers(200, SubscriptionView, 'One subscription with its paid periods')
  async get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<SubscriptionView> {
    return subscriptionView(await this.subscriptions.get(id, userId));
  }
}
