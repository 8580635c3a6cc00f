import { type Currency, InvalidInput, shareOf } from '#platform/domain';
import type { PartnerKind } from './partner.js';

export const RULE_TYPES = ['PERCENT', 'FIXED'] as const;
export type RuleType = (typeof RULE_TYPES)[number];

/** Null stands for any. */
export interface RuleScope {
  kind: PartnerKind;
  partnerId: string | null;
  planId: string | null;
  currency: Currency | null;
}

export interface Rate {
  type: RuleType;
  /** Hundredths of a percent, or minor units. */
  value: number;
}

/** A rate as the API spells it. */
export interface StatedRate {
  type: RuleType;
  percent: number | null;
  amount: number | null;
}

export interface Rule extends RuleScope, Rate {
  id: string;
  effectiveFrom: Date;
  /** The first moment at which it no longer applies. */
  effectiveUntil: Date | null;
  createdAt: Date;
  updatedAt: Date;
}

const HUNDREDTHS = 100;

export function isPercent(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && value <= 100 && Number(value.toFixed(2)) === value;
}

export function rateOf(type: RuleType, stated: { percent?: number; amount?: number }): Rate {
  const [used, unused] =
    type === 'PERCENT' ? (['percent', 'amount'] as const) : (['amount', 'percent'] as const);
  if (stated[unused] !== undefined) throw InvalidInput.of(unused, `cannot be given for a ${type} rule`);
  const value = stated[used];
  if (value === undefined) throw InvalidInput.of(used, `is required for a ${type} rule`);
  return { type, value: type === 'PERCENT' ? Math.round(value * HUNDREDTHS) : value };
}

export function statedRate({ type, value }: Rate): StatedRate {
  return type === 'PERCENT'
    ? { type, percent: value / HUNDREDTHS, amount: null }
    : { type, percent: null, amount: value };
}

/** Rules that share it would tie, so they may not share any time. */
export function scopeKey({ kind, partnerId, planId, currency }: RuleScope): string {
  return [kind, partnerId, planId, currency].map((part) => part ?? '*').join(' ');
}

/** The most specific of the rules in effect: the person counts first, then the plan, then the currency. */
export function ruleFor<Known extends Rule>(
  rules: readonly Known[],
  sale: RuleScope,
  at: Date,
): Known | undefined {
  const specificity = ({ partnerId, planId, currency }: Rule): number =>
    (partnerId ? 4 : 0) + (planId ? 2 : 0) + (currency ? 1 : 0);
  return rules
    .filter(({ effectiveFrom: from, effectiveUntil: until }) => from <= at && (until === null || at < until))
    .filter((rule) =>
      (['kind', 'partnerId', 'planId', 'currency'] as const).every(
        (field) => rule[field] === null || rule[field] === sale[field],
      ),
    )
    .sort((a, b) => specificity(b) - specificity(a))[0];
}

/** A fixed amount is for a purchase or a period, or else every seat added on the way would earn it again. */
export function earnedBy({ type, value }: Rate, base: number, buysPeriod: boolean): number {
  if (type === 'PERCENT') return shareOf(base, value, 100 * HUNDREDTHS);
  return buysPeriod ? Math.min(value, base) : 0;
}
