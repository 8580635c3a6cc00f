import { Injectable } from '@nestjs/common';
import { Clock } from '#platform';
import { Figures, type MonthlyRow, rate, type Report, type ReportFilter } from './figures.js';
import { statusAtSql } from './subscription-filters.js';

export interface MrrRow extends MonthlyRow {
  mrr: number;
  subscriptions: number;
  heldMrr: number;
  heldSubscriptions: number;
}

export interface ChurnRow extends MonthlyRow {
  subscriptionsAtStart: number;
  churned: number;
  churnRate: number;
  mrrAtStart: number;
  churnedMrr: number;
  mrrChurnRate: number;
}

export interface TrialRow extends MonthlyRow {
  started: number;
  converted: number;
  lost: number;
  undecided: number;
  conversionRate: number | null;
}

const OF_PRODUCT = '($4::uuid IS NULL OR s.product_id = $4)';

/** The standing of `s` just before `time`: what happens on the stroke of a month belongs to the new one. */
const standingBefore = (time: string): string => `
  LATERAL (
    SELECT CASE WHEN lapses_at < ${time} THEN 'ENDED' ELSE phase END AS phase, monthly_value AS value
    FROM billing.standings WHERE subscription_id = s.id AND since < ${time} ORDER BY id DESC LIMIT 1
  )`;

const MRR = `
  SELECT month, s.currency,
    coalesce(sum(value) FILTER (WHERE phase = 'IN_USE'), 0)::bigint AS mrr,
    count(*) FILTER (WHERE phase = 'IN_USE') AS subscriptions,
    coalesce(sum(value) FILTER (WHERE phase = 'HELD'), 0)::bigint AS "heldMrr",
    count(*) FILTER (WHERE phase = 'HELD') AS "heldSubscriptions"
  FROM months JOIN billing.subscriptions AS s ON s.created_at < ends_at, ${standingBefore('ends_at')} AS closing
  WHERE ${OF_PRODUCT} AND phase <> 'ENDED' AND value > 0
  GROUP BY month, s.currency`;

const CHURN = `
  SELECT *,
    ${rate('churned', '"subscriptionsAtStart"')} AS "churnRate",
    ${rate('"churnedMrr"', '"mrrAtStart"')} AS "mrrChurnRate"
  FROM (
    SELECT month, s.currency,
      count(*) AS "subscriptionsAtStart",
      count(*) FILTER (WHERE closing.phase = 'ENDED') AS churned,
      sum(opening.value)::bigint AS "mrrAtStart",
      coalesce(sum(opening.value) FILTER (WHERE closing.phase = 'ENDED'), 0)::bigint AS "churnedMrr"
    FROM months JOIN billing.subscriptions AS s ON s.created_at < starts_at,
      ${standingBefore('starts_at')} AS opening, ${standingBefore('ends_at')} AS closing
    WHERE ${OF_PRODUCT} AND opening.phase <> 'ENDED' AND opening.value > 0
    GROUP BY month, s.currency
  ) AS sums`;

/** Buying another price during a trial makes another subscription, and converts the trial all the same. */
const HAS_CONVERTED = `
  EXISTS (
    SELECT FROM billing.orders AS o
    WHERE (o.subscription_id = s.id AND o.paid_at IS NOT NULL
        OR o.owner_id = s.owner_id AND o.product_id = s.product_id
          AND o.paid_at BETWEEN s.created_at AND s.trial_ends_at)
      AND o.kind IN ('CHECKOUT', 'SUBSCRIBE', 'RENEWAL', 'MANUAL_RENEWAL') AND o.list_amount > 0
  )`;

const TRIALS = `
  SELECT *, started - converted - lost AS undecided, ${rate('converted', 'converted + lost')} AS "conversionRate"
  FROM (
    SELECT month, currency,
      count(*) AS started,
      count(*) FILTER (WHERE has_converted) AS converted,
      count(*) FILTER (WHERE is_over AND NOT has_converted) AS lost
    FROM (
      SELECT month, s.currency, ${HAS_CONVERTED} AS has_converted,
        s.converted_at IS NOT NULL OR ${statusAtSql('$5')} IN ('CANCELED', 'EXPIRED') AS is_over
      FROM months JOIN billing.subscriptions AS s ON s.created_at >= starts_at AND s.created_at < ends_at
      WHERE ${OF_PRODUCT} AND s.trial_ends_at IS NOT NULL
    ) AS trials
    GROUP BY month, currency
  ) AS sums`;

/** How subscriptions are won, kept and lost. */
@Injectable()
export class SubscriptionReports {
  constructor(
    private readonly figures: Figures,
    private readonly clock: Clock,
  ) {}

  mrr(filter: ReportFilter): Promise<Report<MrrRow>> {
    return this.figures.byMonth(MRR, filter, [filter.productId]);
  }

  churn(filter: ReportFilter): Promise<Report<ChurnRow>> {
    return this.figures.byMonth(CHURN, filter, [filter.productId]);
  }

  trialConversion(filter: ReportFilter): Promise<Report<TrialRow>> {
    return this.figures.byMonth(TRIALS, filter, [filter.productId, this.clock.now()]);
  }
}
