import { Alert, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import type { FieldOf } from '../../kit/field';
import { amount, choice, flag, REASON, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { Facts } from '../../kit/value';
import { ORDER_STATUSES } from '../../shared/statuses';
import { Bill } from '../../store/bill';
import { money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { term } from '../../words/terms';
import { BUYER, CsvExport, ORDER_COLUMNS, toOrder } from '../columns';
import { PERIOD, SEARCH } from '../fields';
import { only } from '../inputs';
import { AuditList } from '../system/audit';

const needs = 'billing:write';

export function Orders(): ReactNode {
  return (
    <Page title={t('Orders and refunds', '주문과 환불')}>
      <Section>
        <List
          load={api.adminOrdersSearch}
          filters={[
            SEARCH,
            choice('status', ORDER_STATUSES),
            only('needsReview'),
            only('outcomeUnknown'),
            ...PERIOD,
          ]}
          tools={(filters) => <CsvExport of="payments" filters={filters} />}
          columns={ORDER_COLUMNS}
          link={toOrder}
        />
      </Section>
    </Page>
  );
}

export function OrderPage(): ReactNode {
  const order = useData(api.adminOrdersGet, useId());
  const { orderId, payment, failure, reviewReason, currency } = order;
  return (
    <Page title={order.orderName} intro={orderId} actions={<Controls order={order} />}>
      {order.outcomeUnknown && (
        <Alert color="yellow">
          {t(
            "Toss's answer is missing. The server keeps asking; nothing needs doing unless this lasts.",
            '토스의 응답을 받지 못했습니다. 서버가 계속 확인하므로 오래 지속되지 않는 한 조치할 필요는 없습니다.',
          )}
        </Alert>
      )}
      {reviewReason && (
        <Alert color="yellow">
          {LABELS.needsReview}: {term(reviewReason)}
        </Alert>
      )}
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section>
          <Facts
            of={order}
            show={[
              'status',
              BUYER,
              'kind',
              'channel',
              'createdAt',
              'paidAt',
              'refundedAmount',
              'couponCode',
              'licenseId',
              'subscriptionId',
              'invoiceId',
              payment && [
                t('Paid by', '결제 수단'),
                () =>
                  [payment.providerMethod ?? payment.method, payment.maskedCardNumber]
                    .filter(Boolean)
                    .join(' '),
              ],
              failure && [LABELS.failureMessage, () => `${failure.message} (${failure.code})`],
            ]}
          />
        </Section>
        <Section>
          <Bill {...order} />
        </Section>
      </SimpleGrid>
      {order.refunds.length > 0 && (
        <Section title={t('Refunds', '환불')}>
          <Rows
            rows={order.refunds.map((refund) => ({ ...refund, currency }))}
            columns={['createdAt', 'amount', 'credit', 'status', 'source', 'reason', 'failureMessage']}
          />
        </Section>
      )}
      <Section title={t('History', '내역')}>
        <AuditList fixed={{ targetId: orderId }} />
      </Section>
    </Page>
  );
}

function Controls({ order }: { order: api.StaffOrderView }): ReactNode {
  const { orderId, status, currency, isOpen, reviewReason, payment, paidAt, licenseId } = order;
  const left = money(
    order.total - order.refundedAmount - order.refundedCredit - order.convertedAmount,
    currency,
  );
  const account: FieldOf<api.NewRefundRequest>[] = (
    ['refundAccount.bank', 'refundAccount.accountNumber', 'refundAccount.holderName'] as const
  ).map((name) => text(name, REQUIRED));
  return (
    <>
      {reviewReason && (
        <Action
          needs={needs}
          label={t('Mark as reviewed', '검토 완료')}
          fields={[REASON]}
          submit={api.adminOrdersReview.bind(null, orderId)}
        />
      )}
      {order.channel === 'BANK_TRANSFER' && !paidAt && (
        <Action
          needs={needs}
          label={t('Record the transfer', '입금 확인')}
          note={t(
            `This says that ${money(order.amount, currency)} has arrived.`,
            `${money(order.amount, currency)}이 입금된 것으로 처리합니다.`,
          )}
          fields={[text('reference', REQUIRED), text('note')]}
          submit={api.bankTransfersReceive.bind(null, orderId)}
        />
      )}
      {isOpen && (
        <Action
          isDanger
          needs={needs}
          label={t('Cancel the order', '주문 취소')}
          submit={(_body, call) => api.adminOrdersCancel(orderId, call)}
        />
      )}
      {(status === 'PAID' || status === 'PARTIALLY_REFUNDED') && order.total > 0 && (
        <Action
          isDanger
          needs={needs}
          label={t('Refund', '환불')}
          note={t(
            'A refund in full takes back the time that the order bought, and may revoke the licence. A partial one leaves it alone.',
            '전액 환불하면 이 주문으로 산 기간이 회수되고 라이선스가 회수될 수 있습니다. 부분 환불은 라이선스에 영향이 없습니다.',
          )}
          fields={[
            amount('amount', currency, {
              hint: t(`Blank for all that is left, ${left}`, `비워 두면 남은 전액 ${left}`),
              when: (values) => !values.prorated,
            }),
            licenseId !== null && flag('prorated'),
            ...(payment?.method === 'VIRTUAL_ACCOUNT' ? account : []),
            REASON,
          ]}
          submit={api.adminOrdersRefund.bind(null, orderId)}
        />
      )}
    </>
  );
}
