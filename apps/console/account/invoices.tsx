import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import * as api from '#api';
import { download } from '../data/files';
import { Action } from '../kit/action';
import { choice } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { INVOICE_STATUSES, ORDER_STATUSES } from '../shared/statuses';
import { t } from '../words/language';
import { OwnerChoice, useOwner } from './owner-choice';

export function Invoices(): ReactNode {
  return (
    <Page title={t('Invoices', '청구서')} actions={<OwnerChoice />}>
      <Section>
        <List
          load={api.invoicesList}
          fixed={useOwner()}
          filters={[choice('status', INVOICE_STATUSES)]}
          columns={['number', 'issuedAt', 'status', 'total', 'vat', 'periodEnd']}
          actions={({ id, number, paymentUrl, status, orderId }) => (
            <>
              {paymentUrl && (
                <Button size="xs" component="a" href={paymentUrl}>
                  {t('Pay', '결제하기')}
                </Button>
              )}
              {!paymentUrl && status === 'OPEN' && orderId && (
                <Button size="xs" component={Link} to={`/orders/${orderId}`}>
                  {t('Pay', '결제하기')}
                </Button>
              )}
              <Action isQuiet label="PDF" submit={() => download(`/invoices/${id}/pdf`, `${number}.pdf`)} />
            </>
          )}
        />
      </Section>
    </Page>
  );
}

export function Orders(): ReactNode {
  return (
    <Page title={t('Orders', '주문 내역')} actions={<OwnerChoice />}>
      <Section>
        <List
          load={api.ordersList}
          fixed={useOwner()}
          filters={[choice('status', ORDER_STATUSES)]}
          columns={['orderName', 'status', 'total', 'channel', 'createdAt']}
          link={({ orderId }) => `/orders/${orderId}`}
        />
      </Section>
    </Page>
  );
}
