import type { ReactNode } from 'react';
import * as api from '#api';
import { useChoices } from '../data/address';
import { useData } from '../data/queries';
import { text } from '../kit/inputs';
import { Filters } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { TabbedParts } from '../kit/tabs';
import type { Column } from '../kit/value';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { PRODUCT } from './fields';

type Range = Parameters<typeof api.adminReportsRevenue>[0];

const MONTH = { type: 'month', placeholder: '2027-03' };

export function Reports(): ReactNode {
  const [{ from, to, productId }, choose] = useChoices();
  return (
    <Page title={t('Reports', '보고서')}>
      <Filters
        fields={[text('from', {}, MONTH), text('to', { label: t('To', '끝') }, MONTH), PRODUCT]}
        chosen={{ from, to, productId }}
        apply={choose}
      />
      <TabbedParts
        tabs={[
          [
            'revenue',
            LABELS.revenue,
            <Report
              load={api.adminReportsRevenue}
              columns={['month', 'currency', 'revenue', 'vat', 'payments', 'paid', 'refunded', 'netPaid']}
            />,
          ],
          [
            'mrr',
            LABELS.mrr,
            <Report
              load={api.adminReportsMrr}
              columns={['month', 'currency', 'mrr', 'subscriptions', 'heldMrr']}
            />,
          ],
          [
            'churn',
            LABELS.churnRate,
            <Report
              load={api.adminReportsChurn}
              columns={['month', 'currency', 'subscriptionsAtStart', 'churned', 'churnRate', 'churnedMrr']}
            />,
          ],
          [
            'trials',
            t('Trials', '체험 전환'),
            <Report
              load={api.adminReportsTrialConversion}
              columns={['month', 'currency', 'started', 'converted', 'lost', 'undecided', 'conversionRate']}
            />,
          ],
        ]}
      />
    </Page>
  );
}

function Report<Row>({
  load,
  columns,
}: {
  load: (range: Range) => Promise<{ items: Row[] }>;
  columns: Column<NoInfer<Row>>[];
}): ReactNode {
  const [{ from, to, productId }] = useChoices();
  return (
    <Section>
      <Rows rows={useData(load, { $from: from, to, productId }).items.toReversed()} columns={columns} />
    </Section>
  );
}
