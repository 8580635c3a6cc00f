import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../../data/address';
import { download } from '../../data/files';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { amount, choice, REASON, REQUIRED } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { Copy } from '../../kit/secret';
import { Facts } from '../../kit/value';
import { INVOICE_STATUSES } from '../../shared/statuses';
import { Bill } from '../../store/bill';
import { t } from '../../words/language';
import { CsvExport, ownerColumn } from '../columns';
import { PERIOD, SEARCH } from '../fields';

const BILLED = ownerColumn<api.InvoiceView>(({ buyer }) => buyer);
const toInvoice = ({ id }: { id: string }): string => `/admin/invoices/${id}`;

export function Invoices(): ReactNode {
  return (
    <Page title={t('Invoices', '청구서')}>
      <Section>
        <List
          load={api.adminInvoicesSearch}
          filters={[SEARCH, choice('status', INVOICE_STATUSES), ...PERIOD]}
          tools={(filters) => <CsvExport of="invoices" filters={filters} />}
          columns={['number', BILLED, 'status', 'total', 'vat', 'issuedAt']}
          link={toInvoice}
        />
      </Section>
    </Page>
  );
}

export function InvoicePage(): ReactNode {
  const [invoice, navigate] = [useData(api.adminInvoicesGet, useId()), useNavigate()];
  const { id, number, currency, paymentUrl, lines } = invoice;
  const actions = (
    <>
      {invoice.status === 'OPEN' && (
        <Action<api.InvoiceDiscountRequest, api.InvoiceView>
          needs="billing:write"
          label={t('Discount', '할인')}
          note={t(
            'This invoice becomes void, and a lower one takes its place.',
            '이 청구서는 무효가 되고 할인된 청구서가 새로 발행됩니다.',
          )}
          fields={[amount('amount', currency, REQUIRED), REASON]}
          submit={api.adminInvoicesDiscount.bind(null, id)}
          onDone={(next) => navigate(toInvoice(next))}
        />
      )}
      <Action isQuiet label="PDF" submit={() => download(`/admin/invoices/${id}/pdf`, `${number}.pdf`)} />
    </>
  );
  return (
    <Page title={number} actions={actions}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section>
          <Facts
            of={invoice}
            show={[
              'status',
              BILLED,
              'issuedAt',
              invoice.paidAt ? 'paidAt' : 'dueAt',
              'supplyAmount',
              'vat',
              'periodStart',
              'periodEnd',
              'orderId',
              'subscriptionId',
              paymentUrl !== null && [t('Payment link', '결제 링크'), () => <Copy value={paymentUrl} />],
            ]}
          />
        </Section>
        <Section>
          <Bill
            lines={lines}
            paidAt={invoice.paidAt}
            creditApplied={invoice.credit}
            amount={invoice.total - invoice.credit}
            currency={currency}
          />
        </Section>
      </SimpleGrid>
      {invoice.creditNotes.length > 0 && (
        <Section title={t('Credit notes', '감액 전표')}>
          <Rows
            rows={invoice.creditNotes.map((note) => ({ ...note, currency }))}
            columns={['number', 'total', 'vat', 'issuedAt']}
          />
        </Section>
      )}
    </Page>
  );
}
