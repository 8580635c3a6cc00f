import { Badge, Group, SegmentedControl, SimpleGrid, Text } from '@mantine/core';
import { useSuspenseQueries } from '@tanstack/react-query';
import { lazy, type ReactNode } from 'react';
import * as api from '#api';
import { useChoices } from '../data/address';
import { queryOf } from '../data/queries';
import { Page, Section, To } from '../kit/page';
import { Figures } from '../shared/figures';
import { count, CURRENCIES, money, month } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';

const Chart = lazy(() => import('./chart'));

export function Overview(): ReactNode {
  const [choices, choose] = useChoices();
  const [{ data: revenue }, { data: mrr }, { data: licenses }] = useSuspenseQueries({
    queries: [
      queryOf(api.adminReportsRevenue),
      queryOf(api.adminReportsMrr),
      { ...queryOf(api.licenseSupportStatistics), refetchInterval: 60_000 },
    ],
  });
  const currencies = CURRENCIES.filter((one) =>
    [...revenue.items, ...mrr.items].some((row) => row.currency === one),
  );
  const currency = currencies.find((one) => one === choices.currency) ?? currencies[0] ?? 'KRW';
  const [earned, recurring] = [
    revenue.items.filter((row) => row.currency === currency),
    mrr.items.filter((row) => row.currency === currency),
  ];
  const [inFull, inShort] = [
    (value: number): string => money(value, currency),
    (value: number): string => money(value, currency, { notation: 'compact' }),
  ];
  return (
    <Page
      title={t('Overview', '개요')}
      actions={
        currencies.length > 1 && (
          <SegmentedControl
            aria-label={LABELS.currency}
            data={currencies}
            value={currency}
            onChange={(value) => choose({ currency: value })}
          />
        )
      }
    >
      <Figures
        figures={[
          [t('Revenue this month', '이번 달 매출'), inFull(earned.at(-1)?.revenue ?? 0)],
          [t('Monthly recurring revenue', '월 반복 매출(MRR)'), inFull(recurring.at(-1)?.mrr ?? 0)],
          [t('Live sessions', '실행 중인 세션'), count(licenses.openSessions)],
          [t('Active devices', '등록된 기기'), count(licenses.activeDevices)],
        ]}
      />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section title={t('Needs attention', '확인이 필요한 항목')}>
          <Attention />
        </Section>
        <Section title={t('Licences by status', '상태별 라이선스')}>
          <Chart
            name={t('Licences', '라이선스')}
            points={licenses.byStatus.map((row) => [term(row.status), row.count])}
            format={count}
          />
        </Section>
        <Section title={LABELS.revenue}>
          <Chart
            name={LABELS.revenue}
            points={earned.map((row) => [month(row.month), row.revenue])}
            format={inFull}
            formatAxis={inShort}
          />
        </Section>
        <Section title={LABELS.mrr}>
          <Chart
            isLine
            name={LABELS.mrr}
            points={recurring.map((row) => [month(row.month), row.mrr])}
            format={inFull}
            formatAxis={inShort}
          />
        </Section>
      </SimpleGrid>
    </Page>
  );
}

const SOME = { limit: 20 };

const QUEUES: [
  label: string,
  link: string,
  load: () => Promise<{ items: unknown[]; nextCursor: string | null }>,
][] = [
  [
    t('Bank transfers to approve', '승인할 계좌 이체'),
    'transfers?status=SUBMITTED',
    () => api.bankTransfersSearch({ ...SOME, status: 'SUBMITTED' }),
  ],
  [
    t('Payments of unknown outcome', '결과를 알 수 없는 결제'),
    'orders?outcomeUnknown=true',
    () => api.adminOrdersSearch({ ...SOME, outcomeUnknown: true }),
  ],
  [
    t('Orders to review', '검토할 주문'),
    'orders?needsReview=true',
    () => api.adminOrdersSearch({ ...SOME, needsReview: true }),
  ],
  [
    t('Past-due subscriptions', '연체된 구독'),
    'subscriptions?status=PAST_DUE',
    () => api.adminSubscriptionsSearch({ ...SOME, status: 'PAST_DUE' }),
  ],
  [
    t('Failed store deliveries', '처리하지 못한 스토어 알림'),
    'stores?status=FAILED',
    () => api.adminStoresSearch({ ...SOME, status: 'FAILED' }),
  ],
  [
    t('Failed webhook deliveries', '실패한 웹훅'),
    'webhooks?status=FAILED',
    () => api.webhookDeliveriesSearch({ ...SOME, status: 'FAILED' }),
  ],
  [
    t('Undeliverable mail', '전달하지 못한 메일'),
    'notices?mailStatus=FAILED',
    () => api.noticesSearch({ ...SOME, mailStatus: 'FAILED' }),
  ],
];

function Attention(): ReactNode {
  const pages = useSuspenseQueries({ queries: QUEUES.map(([, , load]) => queryOf(load)) });
  return QUEUES.map(([label, link], index) => {
    const { items = [], nextCursor } = pages[index]?.data ?? {};
    return (
      <Group key={link} justify="space-between" fz="sm" wrap="nowrap">
        <To to={`/admin/${link}`}>{label}</To>
        {items.length > 0 ? (
          <Badge color="red.9" miw="max-content">
            {items.length}
            {nextCursor && '+'}
          </Badge>
        ) : (
          <Text size="sm" c="dimmed">
            {t('None', '없음')}
          </Text>
        )}
      </Group>
    );
  });
}
