import { Group, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect } from 'react';
import * as api from '#api';
import { useChoices } from '../data/address';
import { useData } from '../data/queries';
import { Empty, Page } from '../kit/page';
import { CURRENCIES, type Currency, interval } from '../words/format';
import { t } from '../words/language';
import { Comparison } from './comparison';
import { PlanCard } from './plan-card';
import { rememberReferral } from './referral';

const DAYS = { DAY: 1, WEEK: 7, MONTH: 30, YEAR: 365 };

function keyOf(given: api.IntervalDto | null): string {
  return given ? `${given.count}-${given.unit}` : '';
}

export function Pricing(): ReactNode {
  const [{ products }, [choices, choose]] = [useData(api.catalogShow), useChoices()];
  useEffect(() => rememberReferral(choices.ref), [choices.ref]);
  const currencies = CURRENCIES.filter((one) =>
    products.some(({ prices }) => prices.some((price) => price.currency === one)),
  );
  const currency = [choices.currency, t('USD', 'KRW'), ...currencies].find((one): one is Currency =>
    currencies.includes(one as Currency),
  );
  return (
    <Page
      title={t('Pricing', '요금제')}
      intro={t('Prices include any VAT.', '모든 가격은 부가세 포함입니다.')}
      actions={
        currencies.length > 1 && (
          <SegmentedControl
            aria-label={t('Currency', '통화')}
            data={currencies}
            value={currency}
            onChange={(value) => choose({ currency: value })}
          />
        )
      }
    >
      {products.length === 0 && (
        <Empty>{t('Nothing is on sale yet.', '아직 판매 중인 제품이 없습니다.')}</Empty>
      )}
      {products
        .filter(({ plans }) => plans.length > 0)
        .map((product) => (
          <Product key={product.id} product={product} currency={currency} />
        ))}
    </Page>
  );
}

function Product({ product, currency }: { product: api.CatalogProductView; currency?: Currency }): ReactNode {
  const [choices, choose] = useChoices();
  // A product that is not sold in the chosen currency is shown in one that it is sold in.
  const shownIn = product.prices.some((price) => price.currency === currency)
    ? currency
    : product.prices[0]?.currency;
  const prices = product.prices.filter((price) => price.currency === shownIn);
  const lengths = prices
    .flatMap((price) => price.interval ?? [])
    .sort((a, b) => a.count * DAYS[a.unit] - b.count * DAYS[b.unit]);
  const intervals = [...new Map(lengths.map((one) => [keyOf(one), interval(one)]))];
  const recommended = prices.find(
    (price) =>
      price.interval && product.plans.some((plan) => plan.isRecommended && plan.id === price.licensePlanId),
  );
  const chosen = [choices.interval, keyOf(recommended?.interval ?? null), intervals[0]?.[0]].find((key) =>
    intervals.some(([one]) => one === key),
  );
  const offers = product.plans.flatMap(
    (plan): { plan: api.CatalogPlanView; price?: api.CatalogPriceView }[] => {
      if (plan.isFreePlan || plan.isContactSales) return [{ plan }];
      return prices
        .filter(
          (price) => price.licensePlanId === plan.id && (!price.interval || keyOf(price.interval) === chosen),
        )
        .map((price) => ({ plan, price }));
    },
  );
  return (
    <Stack component="section" aria-label={product.name} mb="xl">
      <Stack align="center" gap={6} mt="md">
        <Title order={2} fz={28}>
          {product.name}
        </Title>
        {product.description && <Text c="dimmed">{product.description}</Text>}
        {product.trial && (
          <Text size="sm">
            {t(
              `New accounts get ${product.trial.durationDays} days free, without a card.`,
              `가입하면 카드 없이 ${product.trial.durationDays}일 동안 무료로 체험할 수 있습니다.`,
            )}
          </Text>
        )}
        {intervals.length > 1 && (
          <SegmentedControl
            mt="xs"
            aria-label={t('Billing', '결제 주기')}
            data={intervals.map(([value, label]) => ({ value, label }))}
            value={chosen}
            onChange={(value) => choose({ interval: value })}
          />
        )}
      </Stack>
      <Group justify="center" align="stretch">
        {offers.map(({ plan, price }) => (
          <PlanCard key={price?.id ?? plan.id} plan={plan} price={price} />
        ))}
      </Group>
      {product.plans.length > 1 && <Comparison plans={product.plans} prices={prices} />}
    </Stack>
  );
}
