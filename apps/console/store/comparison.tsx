import type { ReactNode } from 'react';
import type * as api from '#api';
import { Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { count, interval, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';

type Plan = api.CatalogPlanView;
type Aspect = [label: string, of: (plan: Plan) => ReactNode];

const YES = (
  <span role="img" aria-label={t('Included', '포함')}>
    ✓
  </span>
);

export function Comparison({ plans, prices }: { plans: Plan[]; prices: api.CatalogPriceView[] }): ReactNode {
  const distinct = (of: (plan: Plan) => string[]): string[] => [...new Set(plans.flatMap(of))];
  const pricesOf = ({ id }: Plan): string =>
    prices
      .filter(({ licensePlanId }) => licensePlanId === id)
      .map((price) => `${money(price.amount, price.currency)} · ${interval(price.interval)}`)
      .join(', ');
  const aspects: Aspect[] = [
    [LABELS.priceId, pricesOf],
    ...(['maxActivations', 'maxConcurrentSessions', 'allowOfflineDays'] as const).map((name): Aspect => [
      LABELS[name],
      ({ policy }) => count(policy[name]),
    ]),
    ...distinct(({ policy }) => policy.limits.map(({ metric }) => metric)).map((metric): Aspect => [
      metric,
      ({ policy }) =>
        policy.limits
          .filter((limit) => limit.metric === metric)
          .map(limitText)
          .join(', '),
    ]),
    ...distinct(({ features }) => features.map(({ name }) => name)).map((name): Aspect => [
      name,
      ({ features }) =>
        features.some((feature) => feature.name === name && feature.isIncluded) ? YES : null,
    ]),
  ];
  return (
    <Section title={t('Compare plans', '요금제 비교')}>
      <Rows
        isGrid
        rows={aspects}
        columns={[
          [t('Feature', '항목'), ([label]) => label],
          ...plans.map((plan) => [plan.name, ([, of]: Aspect) => of(plan)] as const),
        ]}
      />
    </Section>
  );
}

export function windowText({ per, days }: Pick<api.LimitView, 'per' | 'days'>): string {
  return days === null ? term(per) : t(`${days} days`, `최근 ${days}일`);
}

export function limitText(limit: api.LimitView): string {
  if (limit.limit === null) return t('Unlimited', '무제한');
  return limit.per === 'TOTAL' ? count(limit.limit) : `${count(limit.limit)} / ${windowText(limit)}`;
}
