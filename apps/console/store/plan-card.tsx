import { Badge, Button, Group, List, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import * as api from '#api';
import { useData } from '../data/queries';
import { interval, money } from '../words/format';
import { t } from '../words/language';

export function PlanCard({
  plan,
  price,
}: {
  plan: api.CatalogPlanView;
  price?: api.CatalogPriceView;
}): ReactNode {
  const { email } = useData(api.siteShow).seller;
  const variant = plan.isRecommended ? 'filled' : 'light';
  return (
    <Paper
      component="article"
      aria-label={plan.name}
      withBorder
      p="lg"
      flex="1 1 250px"
      maw={360}
      bd={plan.isRecommended ? '2px solid indigo.8' : undefined}
    >
      <Stack h="100%" gap="sm">
        <Group justify="space-between" gap="xs">
          <Title order={3} fz="lg">
            {plan.name}
          </Title>
          {plan.isRecommended && <Badge tt="none">{t('Recommended', '추천')}</Badge>}
        </Group>
        {plan.description && (
          <Text size="sm" c="dimmed">
            {plan.description}
          </Text>
        )}
        {price ? (
          <Price price={price} />
        ) : (
          <Text fz={30} fw={700}>
            {plan.isFreePlan ? t('Free', '무료') : t('By quote', '별도 견적')}
          </Text>
        )}
        <List
          size="sm"
          spacing={6}
          icon={
            <Text c="green.9" fw={700} size="sm" aria-hidden>
              ✓
            </Text>
          }
          p={0}
          flex={1}
        >
          {plan.features
            .filter(({ isIncluded }) => isIncluded)
            .map(({ name }, index) => (
              <List.Item key={index}>{name}</List.Item>
            ))}
        </List>
        {price && (
          <Button component={Link} to={`/checkout/${price.id}`} variant={variant}>
            {price.trialDays > 0
              ? t(`Try ${price.trialDays} days free`, `${price.trialDays}일 무료 체험`)
              : t('Buy', '구매하기')}
          </Button>
        )}
        {plan.isFreePlan && (
          <Button component={Link} to="/signup" variant={variant}>
            {t('Start free', '무료로 시작')}
          </Button>
        )}
        {plan.isContactSales && email && (
          <Button
            component="a"
            href={`mailto:${email}?subject=${encodeURIComponent(plan.name)}`}
            variant={variant}
          >
            {t('Contact sales', '영업 문의')}
          </Button>
        )}
      </Stack>
    </Paper>
  );
}

function Price({ price }: { price: api.CatalogPriceView }): ReactNode {
  const { amount, listAmount, currency, yearlySaving, seatBands } = price;
  const lowest = Math.min(...seatBands.map(({ unitAmount }) => unitAmount));
  return (
    <div>
      {listAmount !== null && (
        <Text component="s" c="dimmed">
          {money(listAmount, currency)}
        </Text>
      )}
      <Text fz={30} fw={700} lh={1.2}>
        {money(amount, currency)}
      </Text>
      <Text size="sm" c="dimmed">
        {interval(price.interval)} · {t('per seat', '좌석당')}
      </Text>
      {yearlySaving && (
        <Text size="sm" c="#14632d" fw={600}>
          {t(`Save ${yearlySaving.percent}% against monthly`, `월간 대비 ${yearlySaving.percent}% 절약`)}
        </Text>
      )}
      {lowest < amount && (
        <Text size="sm">
          {t(
            `Down to ${money(lowest, currency)} with more seats`,
            `좌석이 많으면 최저 ${money(lowest, currency)}`,
          )}
        </Text>
      )}
    </div>
  );
}
