import { Alert, Button, Group, Loader, Text } from '@mantine/core';
import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Link } from 'react-router';
import * as api from '#api';
import { ownerOf } from '../account/owner-choice';
import { useChoices, useId, withQuery } from '../data/address';
import { download } from '../data/files';
import { queryClient, queryOf, refresh } from '../data/queries';
import { isRefusal } from '../data/transport';
import { Action } from '../kit/action';
import { Problem } from '../kit/boundary';
import { CardPage } from '../kit/page';
import { Facts } from '../kit/value';
import { t } from '../words/language';
import { Bill } from './bill';
import { BankTransfer, VirtualAccount } from './deposit';
import { openWindow } from './paying';

const POLL_MS = { confirming: 2000, deposit: 10_000 };

const TITLES = {
  paid: t('Thank you. Your order is paid', '결제가 완료되었습니다'),
  refunded: t('This order was refunded', '환불된 주문입니다'),
  confirming: t('We are confirming your payment', '결제를 확인하고 있습니다'),
  deposit: t('Waiting for your deposit', '입금을 기다리고 있습니다'),
  failed: t('The payment did not go through', '결제가 완료되지 않았습니다'),
  unpaid: t('This order is not paid yet', '아직 결제되지 않은 주문입니다'),
  lapsed: t('This order has lapsed', '만료된 주문입니다'),
};

function stageOf(order: api.OrderView): keyof typeof TITLES {
  if (order.status === 'PAID' || order.status === 'PARTIALLY_REFUNDED') return 'paid';
  if (order.status === 'REFUNDED') return 'refunded';
  if (order.outcomeUnknown) return 'confirming';
  if (order.status === 'EXPIRED') return 'lapsed';
  if (order.status === 'WAITING_FOR_DEPOSIT' || (order.channel === 'BANK_TRANSFER' && order.isOpen))
    return 'deposit';
  return order.status === 'FAILED' ? 'failed' : 'unpaid';
}

/** Every outcome of a payment. Toss's redirect stays in the address until the server has answered it, so a reload loses nothing. */
export function OrderPage(): ReactNode {
  const [orderId, [{ paymentKey, amount = '', code }, choose]] = [useId(), useChoices()];
  const query = queryOf(api.ordersGet, orderId);
  const { data: order } = useSuspenseQuery({
    ...query,
    staleTime: 0,
    refetchInterval: ({ state: { data } }) =>
      (data && (POLL_MS as Record<string, number>)[stageOf(data)]) ?? false,
  });
  const confirm = useQuery({
    queryKey: ['confirm', paymentKey],
    queryFn: async () => {
      try {
        return await api.ordersConfirm({ orderId, paymentKey: paymentKey ?? '', amount });
      } finally {
        await queryClient.invalidateQueries(query);
      }
    },
    enabled: paymentKey !== undefined,
    retry: (_failures, error) => !isRefusal(error),
    retryDelay: POLL_MS.confirming,
    staleTime: 'static',
    refetchOnWindowFocus: false,
  });
  useEffect(() => {
    if (confirm.isSuccess)
      choose({ paymentKey: undefined, orderId: undefined, amount: undefined, paymentType: undefined });
  });

  const stored = stageOf(order);
  useEffect(() => {
    if (stored === 'paid') void refresh();
  }, [stored]);
  const isUnpaid = stored === 'unpaid' || stored === 'failed';
  const stage =
    isUnpaid && confirm.isFetching ? 'confirming' : isUnpaid && (code ?? confirm.error) ? 'failed' : stored;
  return (
    <CardPage width={600} title={TITLES[stage]} intro={order.orderName}>
      {stage === 'confirming' && (
        <Alert icon={<Loader size="xs" />}>
          {t(
            'Please do not pay again. This page updates by itself, and we will also tell you by mail.',
            '다시 결제하지 마세요. 확인되면 이 화면이 바뀌고 메일로도 알려 드립니다.',
          )}
        </Alert>
      )}
      {(stage === 'failed' || stage === 'lapsed') &&
        (confirm.error ? <Problem error={confirm.error} /> : <Failure order={order} code={code} />)}
      {stage === 'deposit' &&
        (order.channel === 'BANK_TRANSFER' ? (
          <BankTransfer order={order} />
        ) : (
          <VirtualAccount order={order} />
        ))}
      <Bill {...order} />
      <Facts
        of={order}
        show={[
          [t('Order number', '주문 번호'), () => order.orderId],
          'status',
          order.paidAt ? 'paidAt' : 'createdAt',
          order.refundedAmount > 0 && 'refundedAmount',
        ]}
      />
      {stage !== 'confirming' && <NextSteps order={order} isPaid={stage === 'paid'} />}
    </CardPage>
  );
}

/** Toss's `message` in the address is never shown: anyone can make such a link. */
function Failure({ order, code }: { order: api.OrderView; code?: string }): ReactNode {
  const cause =
    code === 'PAY_PROCESS_CANCELED'
      ? t('You cancelled the payment.', '결제를 취소하셨습니다.')
      : order.failure?.message;
  return (
    <Text>
      {cause} {t('Nothing was charged.', '청구된 금액은 없습니다.')}
    </Text>
  );
}

/** Checkout would sell a whole period, so a renewal or a change of plan goes back to its subscription. */
function placedAt(order: api.OrderView): string {
  const { kind, priceId, subscriptionId, quantity } = order;
  if (!priceId) return withQuery('/account/billing', ownerOf(order));
  if (subscriptionId && kind !== 'CHECKOUT' && kind !== 'SUBSCRIBE')
    return `/account/subscriptions/${subscriptionId}`;
  const once = kind === 'CHECKOUT' ? 'yes' : undefined;
  return withQuery(`/checkout/${priceId}`, { ...ownerOf(order), seats: String(quantity), once });
}

function NextSteps({ order, isPaid }: { order: api.OrderView; isPaid: boolean }): ReactNode {
  const { orderId, licenseId, invoiceId, isOpen, toss, status, payment } = order;
  const go = (to: string, label: string): ReactNode => (
    <Button size="xs" component={Link} to={to}>
      {label}
    </Button>
  );
  return (
    <Group gap="xs">
      {isPaid &&
        (licenseId
          ? go(`/account/licenses/${licenseId}`, t('See my licence', '라이선스 보기'))
          : go(withQuery('/account/billing', ownerOf(order)), t('See my credit', '크레딧 보기')))}
      {isOpen && toss && status !== 'WAITING_FOR_DEPOSIT' && (
        <Action isPrimary label={t('Pay', '결제하기')} submit={() => openWindow({ order: orderId })} />
      )}
      {!isOpen && !order.paidAt && go(placedAt(order), t('Order again', '다시 주문하기'))}
      {invoiceId && (
        <Action
          isQuiet
          label={t('Invoice (PDF)', '청구서 (PDF)')}
          submit={async () =>
            download(`/invoices/${invoiceId}/pdf`, `${(await api.invoicesGet(invoiceId)).number}.pdf`)
          }
        />
      )}
      {isPaid && payment?.receiptUrl?.startsWith('https://') && (
        <Button
          size="xs"
          variant="default"
          component="a"
          href={payment.receiptUrl}
          target="_blank"
          rel="noreferrer"
        >
          {t('Receipt', '영수증')}
        </Button>
      )}
      {isOpen && (
        <Action
          isDanger
          label={t('Cancel the order', '주문 취소')}
          note={t(
            'Its coupon and credit go back to you. Do not cancel if you have sent the money.',
            '쿠폰과 크레딧은 돌려 드립니다. 이미 입금하셨다면 취소하지 마세요.',
          )}
          submit={() => api.ordersCancel(orderId)}
        />
      )}
    </Group>
  );
}
