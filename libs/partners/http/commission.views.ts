import { Field, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import { ENTRY_STATUSES, type EntryStatus } from '../application/ledger.js';
import { ENTRY_KINDS, type EntryKind } from '../domain/commission.js';
import { PARTNER_KINDS, type PartnerKind } from '../domain/partner.js';
import { RULE_TYPES, type RuleType } from '../domain/rule.js';
import { percentage } from './commission.requests.js';
import { PartnerSummaryView, ReferredCustomerView } from './partner.views.js';

class CommissionRateView {
  @Uuid() id!: string;
  @OneOf(RULE_TYPES) type!: RuleType;
  @Field(percentage, { nullable: true }) percent!: number | null;
  @Int({ nullable: true }) amount!: number | null;
}

export class CommissionRuleView extends CommissionRateView {
  @OneOf(PARTNER_KINDS) kind!: PartnerKind;
  @Uuid({ nullable: true }) partnerId!: string | null;
  @Nested(PartnerSummaryView, { nullable: true }) partner!: PartnerSummaryView | null;
  @Uuid({ nullable: true }) planId!: string | null;
  @OneOf(CURRENCIES, { nullable: true }) currency!: Currency | null;
  @Instant() effectiveFrom!: Date;
  @Instant({ nullable: true }) effectiveUntil!: Date | null;
  @Instant() createdAt!: Date;
}

class CommissionAmountView {
  @Int({ description: 'Below zero for a reversal' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
}

export class CommissionView extends CommissionAmountView {
  @Int() id!: number;
  @OneOf(ENTRY_KINDS) kind!: EntryKind;
  @OneOf(ENTRY_STATUSES) status!: EntryStatus;
  @Uuid({ nullable: true }) payoutId!: string | null;
  @Uuid({ description: 'Its row in the list of customers' }) referralId!: string;
  @Nested(ReferredCustomerView) customer!: ReferredCustomerView;
  @Text() orderName!: string;
  @Int({ description: 'What the customer paid for the order, without VAT' }) base!: number;
  @Nested(CommissionRateView, { description: 'As it was when the order was paid' }) rule!: CommissionRateView;
  @Int({ description: 'What the whole order earned' }) earned!: number;
  @Int({ description: 'What is left of that after this entry' }) balance!: number;
  @Instant({ description: 'When the order was first paid' }) earnedAt!: Date;
  @Instant() createdAt!: Date;
}

export class StaffCommissionView extends CommissionView {
  @Uuid() orderId!: string;
  @Uuid() partnerId!: string;
  @Nested(PartnerSummaryView) partner!: PartnerSummaryView | null;
}

export class PayoutView {
  @Uuid() id!: string;
  @Uuid() partnerId!: string;
  @Int() amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Text({ nullable: true }) reference!: string | null;
  @Instant() createdAt!: Date;
}

export class StaffPayoutView extends PayoutView {
  @Nested(PartnerSummaryView) partner!: PartnerSummaryView | null;
}

export class PayoutDueView {
  @Uuid() partnerId!: string;
  @Nested(PartnerSummaryView) partner!: PartnerSummaryView | null;
  @Nested(CommissionAmountView, { list: true }) amounts!: CommissionAmountView[];
}
