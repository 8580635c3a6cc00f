import { Field, fold, Instant, Int, OneOf, PageQuery, Strict, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, MAX_AMOUNT } from '#platform/domain';
import { ENTRY_STATUSES, type EntryStatus } from '../application/ledger.js';
import { ENTRY_KINDS, type EntryKind } from '../domain/commission.js';
import { PARTNER_KINDS, type PartnerKind } from '../domain/partner.js';
import { isPercent, RULE_TYPES, type RuleType } from '../domain/rule.js';

export const percentage = {
  schema: { type: Number, minimum: 0, maximum: 100 },
  expectation: 'a number from 0 to 100 with at most two decimals',
  tidy: (text: string): unknown => (/^\d+(\.\d+)?$/.test(fold(text)) ? Number(fold(text)) : text),
  accepts: isPercent,
};

const cutOff = { optional: true, description: 'Hold back the orders that were paid from this time on' };

@Strict()
export class CommissionRuleEditRequest {
  @Field(percentage, { optional: true, description: 'For a PERCENT rule', example: 12.5 }) percent?: number;
  @Int({ max: MAX_AMOUNT, optional: true, description: 'For a FIXED rule, in minor units' }) amount?: number;
  @Instant({ optional: true, description: 'For a new rule, now by default' }) effectiveFrom?: Date;
  @Instant({ optional: true, nullable: true, description: 'It no longer applies from this time on' })
  effectiveUntil?: Date | null;
}

@Strict()
export class NewCommissionRuleRequest extends CommissionRuleEditRequest {
  @OneOf(RULE_TYPES) type!: RuleType;
  @OneOf(PARTNER_KINDS, { optional: true, description: 'Required without partnerId' }) kind?: PartnerKind;
  @Uuid({ optional: true, description: 'Only for this person' }) partnerId?: string;
  @Uuid({ optional: true, description: 'Only for this plan' }) planId?: string;
  @OneOf(CURRENCIES, { optional: true, description: 'Only for orders in it. Required for a FIXED rule' })
  currency?: Currency;
}

export class CommissionRuleQuery extends PageQuery {
  @OneOf(PARTNER_KINDS, { optional: true }) kind?: PartnerKind;
  @Uuid({ optional: true }) partnerId?: string;
  @Uuid({ optional: true }) planId?: string;
  @Instant({ optional: true, description: 'Only those in effect at this time' }) effectiveAt?: Date;
}

export class PayoutQuery extends PageQuery {
  @OneOf(CURRENCIES, { optional: true }) currency?: Currency;
}

export class StaffPayoutQuery extends PayoutQuery {
  @Uuid({ optional: true }) partnerId?: string;
}

export class CommissionQuery extends PayoutQuery {
  @OneOf(ENTRY_KINDS, { optional: true }) kind?: EntryKind;
  @OneOf(ENTRY_STATUSES, { optional: true }) status?: EntryStatus;
  @Uuid({ optional: true }) payoutId?: string;
  @Instant({ optional: true }) from?: Date;
  @Instant({ optional: true, description: 'Exclusive' }) to?: Date;
}

export class StaffCommissionQuery extends CommissionQuery {
  @Uuid({ optional: true }) partnerId?: string;
  @Uuid({ optional: true }) orderId?: string;
}

export class PayoutsDueQuery extends PageQuery {
  @Uuid({ optional: true }) partnerId?: string;
  @Instant(cutOff) earnedBefore?: Date;
}

@Strict()
export class NewPayoutRequest {
  @Uuid() partnerId!: string;
  @Int({ min: 1, description: 'Exactly what is due, in minor units' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Instant(cutOff) earnedBefore?: Date;
  @Text({ max: 200, optional: true, description: 'Of the transfer. The partner sees it' }) reference?: string;
}
