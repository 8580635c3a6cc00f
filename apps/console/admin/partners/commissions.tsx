import type { ReactNode } from 'react';
import * as api from '#api';
import { Action } from '../../kit/action';
import {
  amount,
  choice,
  loadedChoice,
  moment,
  NULLABLE,
  number,
  type Option,
  REQUIRED,
  text,
} from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section, To } from '../../kit/page';
import { TabbedParts } from '../../kit/tabs';
import type { Column } from '../../kit/value';
import { REFERRED } from '../../shared/figures';
import { money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { PLAN_NAME } from '../columns';
import { ALL, ANY, CURRENCY, EDIT, PLAN } from '../fields';

const needs = 'billing:write';
const OPTIONAL = { ...ANY, required: false };
const DATES = [moment('effectiveFrom'), moment('effectiveUntil', NULLABLE)];

export const KIND = choice('kind', ['PARTNER', 'SALES'], REQUIRED);

const nameOf = ({ name, email, code }: api.PartnerSummaryView): string => name ?? email ?? code;

const PARTNER: Column<{ partner: api.PartnerSummaryView | null }> = [
  LABELS.partnerId,
  ({ partner }) =>
    partner ? <To to={`/admin/partners/${partner.id}`}>{nameOf(partner)}</To> : t('Everyone', '전체'),
];

async function partnerOptions(): Promise<Option[]> {
  return (await api.adminPartnersSearch(ALL)).items.map((partner) => ({
    value: partner.id,
    label: nameOf(partner),
  }));
}

export function Commissions(): ReactNode {
  return (
    <Page title={t('Commission', '수수료')}>
      <TabbedParts
        tabs={[
          ['due', t('Payouts', '지급'), <Payouts />],
          ['rules', t('Rules', '규칙'), <Rules />],
          [
            'entries',
            t('Entries', '적립 내역'),
            <Section>
              <Entries />
            </Section>,
          ],
        ]}
      />
    </Page>
  );
}

export function Entries({ partnerId }: { partnerId?: string }): ReactNode {
  return (
    <List
      name="entries"
      load={api.adminCommissionsEntries}
      fixed={{ partnerId }}
      filters={[choice('status', ['PENDING', 'PAID'])]}
      columns={['earnedAt', PARTNER, REFERRED, 'kind', 'base', 'amount', 'status', 'orderId']}
    />
  );
}

function Payouts(): ReactNode {
  const pay = ({ partnerId, amounts }: api.PayoutDueView): ReactNode =>
    amounts
      .filter((sum) => sum.amount > 0)
      .map((sum) => (
        <Action
          key={sum.currency}
          needs={needs}
          label={t(
            `Mark ${money(sum.amount, sum.currency)} paid`,
            `${money(sum.amount, sum.currency)} 지급 처리`,
          )}
          note={t(
            'This records money that you have sent yourself, and cannot be undone.',
            '직접 송금한 내역을 기록하며 되돌릴 수 없습니다.',
          )}
          fields={[text('reference')]}
          submit={(body: Pick<api.NewPayoutRequest, 'reference'>, call) =>
            api.adminCommissionsPay({ ...body, ...sum, partnerId }, call)
          }
        />
      ));
  return (
    <>
      <Section title={t('Due', '지급 예정')}>
        <List
          name="due"
          load={api.adminCommissionsDue}
          columns={[
            PARTNER,
            [
              LABELS.amount,
              ({ amounts }) => amounts.map((sum) => money(sum.amount, sum.currency)).join(' · '),
            ],
          ]}
          actions={pay}
        />
      </Section>
      <Section title={t('Paid', '지급 완료')}>
        <List
          name="paid"
          load={api.adminCommissionsSearch}
          columns={['createdAt', PARTNER, 'amount', 'reference']}
        />
      </Section>
    </>
  );
}

function Rules(): ReactNode {
  const create = (
    <Action
      isWide
      isPrimary
      needs={needs}
      label={t('New rule', '규칙 만들기')}
      fields={[
        loadedChoice('partnerId', partnerOptions, ANY),
        { ...KIND, when: (values) => !values.partnerId },
        { ...PLAN, ...OPTIONAL },
        { ...CURRENCY, ...OPTIONAL },
        choice('type', ['PERCENT', 'FIXED'], REQUIRED),
        number('percent', { ...REQUIRED, when: ({ type }) => type === 'PERCENT' }, 2),
        amount('amount', undefined, { ...REQUIRED, when: ({ type }) => type === 'FIXED' }),
        ...DATES,
      ]}
      initial={{ kind: 'PARTNER', type: 'PERCENT' }}
      submit={api.commissionRulesCreate}
    />
  );
  const rate = (rule: api.CommissionRuleView): string =>
    rule.type === 'PERCENT' ? `${rule.percent ?? 0}%` : money(rule.amount ?? 0, rule.currency ?? 'KRW');
  return (
    <Section title={t('Rules', '규칙')} actions={create}>
      <List
        name="rules"
        load={api.commissionRulesSearch}
        columns={[PARTNER, 'kind', PLAN_NAME, [t('Rate', '수수료'), rate], 'effectiveFrom', 'effectiveUntil']}
        actions={(rule) => (
          <>
            <Action
              needs={needs}
              label={EDIT}
              fields={[
                rule.type === 'PERCENT'
                  ? number('percent', REQUIRED, 2)
                  : amount('amount', rule.currency ?? undefined, REQUIRED),
                ...DATES,
              ]}
              initial={rule}
              submit={api.commissionRulesEdit.bind(null, rule.id)}
            />
            <Action
              isDanger
              needs={needs}
              label={t('Delete', '삭제')}
              submit={(_body, call) => api.commissionRulesDelete(rule.id, call)}
            />
          </>
        )}
      />
    </Section>
  );
}
