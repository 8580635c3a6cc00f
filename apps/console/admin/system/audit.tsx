import type { ReactNode } from 'react';
import * as api from '#api';
import { choice, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section, To } from '../../kit/page';
import type { Column } from '../../kit/value';
import { WHAT_CHANGED, WHAT_HAPPENED } from '../../shared/history';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { term } from '../../words/terms';
import { CsvExport } from '../columns';
import { PERIOD } from '../fields';

const PAGES: Record<string, string> = {
  ...{
    user: 'users',
    organization: 'organizations',
    license: 'licenses',
    order: 'orders',
    invoice: 'invoices',
  },
  ...{
    subscription: 'subscriptions',
    plan: 'catalogue/plans',
    partner: 'partners',
    'redeem-campaign': 'campaigns',
  },
};

const TARGET: Column<{ targetType: string; targetId: string }> = [
  t('Record', '대상'),
  ({ targetType, targetId }) =>
    PAGES[targetType] ? (
      <To to={`/admin/${PAGES[targetType]}/${targetId}`}>{targetId.slice(0, 8)}</To>
    ) : (
      targetId.slice(0, 8)
    ),
];

function actor(id: string | null, isStaff: boolean): ReactNode {
  return id ? <To to={`/admin/users/${id}`}>{term(isStaff ? 'STAFF' : 'user')}</To> : t('System', '시스템');
}

const COLUMNS: Column<api.AuditEntryView>[] = [
  'createdAt',
  WHAT_HAPPENED,
  TARGET,
  [LABELS.actorId, ({ actorId, category }) => actor(actorId, category === 'ADMIN')],
  'reason',
  WHAT_CHANGED,
];

export function Audit(): ReactNode {
  return (
    <Page title={t('Audit trail', '감사 기록')}>
      <Section>
        <List
          load={api.adminAuditSearch}
          filters={[
            choice('category', ['ADMIN', 'USER_CHANGE', 'ACTIVITY']),
            text('action', {}, { placeholder: 'license.revoked' }),
            text('targetId'),
            ...PERIOD,
          ]}
          tools={(filters) => <CsvExport of="audit" filters={filters} />}
          columns={[...COLUMNS, 'ip']}
        />
      </Section>
    </Page>
  );
}

/** Everything that happened to one record, or to one user and what is theirs. */
export function AuditList({ fixed }: { fixed: { userId: string } | { targetId: string } }): ReactNode {
  return <List name="history" load={api.adminAuditSearch} fixed={fixed} size={15} columns={COLUMNS} />;
}

export function Timeline({
  load,
}: {
  load: (paging: { cursor?: string }) => Promise<api.TimelineEntryPage>;
}): ReactNode {
  return (
    <List
      name="history"
      load={load}
      size={15}
      columns={[
        'createdAt',
        WHAT_HAPPENED,
        TARGET,
        [LABELS.actorId, (entry) => actor(entry.actor.id, entry.actor.kind === 'STAFF')],
        'reason',
        WHAT_CHANGED,
      ]}
    />
  );
}
