import { PolicyView } from '#licensing';
import { Flag, Instant, Int, Nested, OneOf, Reason, Strict, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import { CHANGE_TIMES } from '../../domain/subscriptions/change-timing.js';
import { PRORATIONS, type ProrationMode } from '../../domain/subscriptions/plan-terms.js';
import { type Direction, DIRECTIONS } from '../../domain/subscriptions/proration.js';
import { BoughtAddOnView } from '../makeup.dto.js';
import { PurchaseRequest } from '../orders/order.requests.js';
import { OrderView } from '../orders/order.views.js';
import { IntervalDto } from '../price.dto.js';

const CHANGE_STATUSES = ['APPLIED', 'SCHEDULED', 'AWAITING_PAYMENT'] as const;

@Strict()
export class ChangePlanRequest extends PurchaseRequest {
  @Uuid({ optional: true, description: 'Its own price, with no other change, is the newest version of that' })
  priceId?: string;
  @Flag({
    optional: true,
    description: "Take its own price's newest version along with other seats or add-ons",
  })
  newestVersion?: boolean;
  @Instant({
    optional: true,
    description: "A preview's effectiveAt, at most 15 minutes old, to pay just what it showed",
  })
  quotedAt?: Date;
  @Reason({ optional: true }) reason?: string;
}

@Strict()
export class StaffChangePlanRequest extends ChangePlanRequest {
  @OneOf(CHANGE_TIMES, { optional: true, description: 'By default NOW for an upgrade, else PERIOD_END' })
  when?: (typeof CHANGE_TIMES)[number];
  @Instant({ optional: true, description: 'Change on this date, prorated then' }) effectiveAt?: Date;
  @OneOf(PRORATIONS, { optional: true, description: 'INVOICE_NOW by default' }) proration?: ProrationMode;
}

class ChangeAmountsView {
  @Int({ description: 'What was paid for the unused time' }) credit!: number;
  @Int({ description: 'What the new plan costs in its place, after any coupon' }) charge!: number;
  @Int({ description: 'The charge less the credit, and never below zero' }) amountDue!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant() effectiveAt!: Date;
}

export class ChangePreviewView extends ChangeAmountsView {
  @OneOf(DIRECTIONS) direction!: Direction;
  @Int({ description: 'What a coupon has taken off the charge' }) discount!: number;
  @Int({ description: 'The part of amountDue that the balance would pay' }) creditApplied!: number;
  @Int({ description: 'Credit beyond the charge, which goes to the balance' }) toBalance!: number;
  @Flag({ description: 'amountDue is not charged now' }) onNextInvoice!: boolean;
}

export class PlanChangeView extends ChangeAmountsView {
  @OneOf(CHANGE_STATUSES) status!: (typeof CHANGE_STATUSES)[number];
  @Nested(OrderView, { nullable: true, description: 'Null if there was no paid time to settle' })
  order!: OrderView | null;
}

class PlanOptionView {
  @Uuid() priceId!: string;
  @Text() name!: string;
  @Int() amount!: number;
  @Nested(IntervalDto) interval!: IntervalDto;
  @Int({ description: 'The present seats, or the nearest number that the price sells' }) quantity!: number;
  @Nested(BoughtAddOnView, { list: true, description: 'The present ones that it is sold with' })
  addOns!: BoughtAddOnView[];
  @Int() tier!: number;
  @Nested(PolicyView) policy!: PolicyView;
  @OneOf(DIRECTIONS) direction!: Direction;
  @Int({ description: 'Its amount less the present one; negative if it is lower' }) difference!: number;
  @Int({ description: 'What changing now would cost' }) amountDue!: number;
  @Instant({ nullable: true, description: 'Null if the change cannot be made at present' })
  effectiveAt!: Date | null;
}

export class PlanOptionsView {
  @Nested(PlanOptionView, { list: true }) items!: PlanOptionView[];
}
