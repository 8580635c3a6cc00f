import { Code, Group, SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useChoices } from '../data/address';
import { useData } from '../data/queries';
import { useMe } from '../data/viewer';
import { choice } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Copy } from '../kit/secret';
import { PartnerFigures, REFERRED } from '../shared/figures';
import { REFERRAL_STATUSES } from '../shared/statuses';
import { t } from '../words/language';
import { term } from '../words/terms';

export function PartnerDashboard(): ReactNode {
  const [{ isPartner, isSalesStaff }, [choices, choose]] = [useMe(), useChoices()];
  const as = choices.as === 'SALES' || !isPartner ? 'SALES' : 'PARTNER';
  const fixed = { $as: as } as const;
  const partner = useData(api.ownPartnerDashboard, fixed);
  const link = `${location.origin}/?ref=${partner.code}`;
  const roles = isPartner && isSalesStaff && (
    <SegmentedControl
      aria-label={t('Role', '역할')}
      data={['PARTNER', 'SALES'].map((value) => ({ value, label: term(value) }))}
      value={as}
      onChange={(value) => choose({ as: value })}
    />
  );
  return (
    <Page title={t('Partner dashboard', '파트너 대시보드')} actions={roles}>
      <PartnerFigures partner={partner} />
      <Section
        title={t('Your referral link', '내 추천 링크')}
        intro={t(
          `Buyers can also type the code ${partner.code} at checkout.`,
          `주문할 때 추천 코드 ${partner.code}를 직접 입력해도 됩니다.`,
        )}
      >
        <Group gap="xs">
          <Code className="lines">{link}</Code>
          <Copy value={link} />
        </Group>
      </Section>
      <Section title={t('Customers', '고객')}>
        <List
          name="customers"
          load={api.ownPartnerCustomers}
          fixed={fixed}
          size={10}
          filters={[choice('status', REFERRAL_STATUSES)]}
          columns={[REFERRED, 'planName', 'status', 'validUntil', 'autoRenew']}
        />
      </Section>
      <Section title={t('Commission', '수수료')}>
        <List
          name="commission"
          load={api.ownPartnerCommissions}
          fixed={fixed}
          size={10}
          filters={[choice('status', ['PENDING', 'PAID'])]}
          columns={['earnedAt', REFERRED, 'kind', 'base', 'amount', 'status']}
        />
      </Section>
      <Section title={t('Payouts', '지급 내역')}>
        <List
          name="payouts"
          load={api.ownPartnerPaid}
          fixed={fixed}
          size={10}
          columns={['createdAt', 'amount', 'reference']}
        />
      </Section>
    </Page>
  );
}
