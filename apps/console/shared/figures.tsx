import { Paper, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as api from '#api';
import { To } from '../kit/page';
import { column } from '../kit/value';
import { count, money } from '../words/format';
import { t } from '../words/language';

export type Figure = [label: string, value: string, link?: string];

export function Figures({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <SimpleGrid cols={{ base: 2, sm: figures.length % 3 === 0 ? 3 : 4 }} spacing="sm">
      {figures.map(([label, value, link]) => (
        <Paper key={label} withBorder p={{ base: 'sm', sm: 'md' }}>
          <Text size="sm" c="dimmed">
            {link ? <To to={link}>{label}</To> : label}
          </Text>
          <Text fz={{ base: 15, sm: 24 }} fw={700} className="lines">
            {value}
          </Text>
        </Paper>
      ))}
    </SimpleGrid>
  );
}

export function PartnerFigures({ partner }: { partner: api.PartnerDashboardView }): ReactNode {
  const sums = (part: 'pending' | 'paid'): string =>
    partner.commission.map((sum) => money(sum[part], sum.currency)).join('\n') || '0';
  return (
    <Figures
      figures={[
        [t('Customers', '고객'), count(partner.customers)],
        [t('Commission to be paid', '지급 예정 수수료'), sums('pending')],
        [t('Commission paid', '지급된 수수료'), sums('paid')],
        [t('Active licences', '사용 중'), count(partner.active)],
        [t('Expiring soon', '만료 임박'), count(partner.expiring)],
        [t('Expired', '만료'), count(partner.expired)],
      ]}
    />
  );
}

export const REFERRED = column<{ customer: api.ReferredCustomerView }>(
  t('Customer', '고객'),
  ({ customer }) => [customer.name, customer.email].filter(Boolean).join(' · '),
);
