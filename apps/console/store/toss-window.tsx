import { Anchor, Button } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { loadTossPayments } from '@tosspayments/tosspayments-sdk';
import { type ReactNode, useEffect } from 'react';
import { Navigate } from 'react-router';
import * as api from '#api';
import { type Choices, useChoices, useNext, withQuery } from '../data/address';
import { useData } from '../data/queries';
import { Loading, Problem } from '../kit/boundary';
import { CardPage, To } from '../kit/page';
import { t } from '../words/language';

async function payOrder(orderId: string, src: string): Promise<void> {
  const { toss, isOpen, outcomeUnknown, customerKey, orderName, currency } = await api.ordersGet(orderId);
  const returnUrl = `${location.origin}/orders/${orderId}`;
  if (!toss || !isOpen || outcomeUnknown) {
    location.replace(returnUrl);
    return;
  }
  await (await loadTossPayments(toss.clientKey, { src })).payment({ customerKey }).requestPayment({
    ...{ orderId, orderName, successUrl: returnUrl, failUrl: returnUrl },
    method: 'CARD',
    amount: { currency, value: toss.amount },
    ...(currency !== 'KRW' && { card: { useInternationalCardOnly: true } }),
  });
}

/** With `ownerId`, staff save the card for that customer. */
async function saveCard({ organizationId, ownerId, next }: Choices, src: string): Promise<void> {
  const { clientKey, customerKey } = await (ownerId
    ? api.cardsKeysAsStaff({ ownerId })
    : api.cardsBilling({ organizationId }));
  const returnUrl = location.origin + withQuery('/checkout/card', { next, ownerId });
  await (
    await loadTossPayments(clientKey ?? '', { src })
  )
    .payment({ customerKey })
    .requestBillingAuth({ method: 'CARD', successUrl: returnUrl, failUrl: returnUrl });
}

export function TossWindow(): ReactNode {
  const [[choices], next, { tossScriptUrl }] = [
    useChoices(),
    useNext('/account/billing'),
    useData(api.siteShow),
  ];
  const { order } = choices;
  const { mutate, error, isPending } = useMutation({
    mutationFn: () =>
      order ? payOrder(order, tossScriptUrl) : saveCard({ ...choices, next }, tossScriptUrl),
  });
  useEffect(() => {
    addEventListener('pageshow', ({ persisted }) => persisted && location.reload());
    if (location.hash !== '#open') return;
    // Without the mark, going back or reloading does not open the window again.
    history.replaceState(null, '', location.pathname + location.search);
    mutate();
  }, [mutate]);
  return (
    <CardPage
      title={order ? t('Pay with Toss Payments', '토스페이먼츠로 결제') : t('Save a card', '카드 등록')}
    >
      <Problem error={error} />
      {/* After signing in on the way here, this document has the policy that keeps Toss's script out. */}
      <Button
        loading={isPending}
        onClick={() => {
          location.hash = 'open';
          location.reload();
        }}
      >
        {t("Open Toss's window", '토스 창 열기')}
      </Button>
      <Anchor href={order ? `/orders/${encodeURIComponent(order)}` : next} underline="not-hover">
        {t('Back', '돌아가기')}
      </Anchor>
    </CardPage>
  );
}

/** Where Toss sends the browser after a card was entered. Repeating the call saves nothing twice. */
export function CardSaved(): ReactNode {
  const [[{ authKey, customerKey = '', ownerId }], next] = [useChoices(), useNext('/account/billing')];
  const { isSuccess, error, refetch } = useQuery({
    queryKey: ['save card', authKey],
    queryFn: () => (ownerId ? api.cardsAddAsStaff : api.cardsAdd)({ authKey: authKey ?? '', customerKey }),
    enabled: authKey !== undefined,
    refetchOnWindowFocus: false,
  });
  if (isSuccess) return <Navigate replace to={next} />;
  if (authKey !== undefined && !error) return <Loading />;
  return (
    <CardPage title={t('The card was not saved', '카드가 등록되지 않았습니다')}>
      <Problem error={error} retry={refetch} />
      <To to={next}>{t('Back', '돌아가기')}</To>
    </CardPage>
  );
}
