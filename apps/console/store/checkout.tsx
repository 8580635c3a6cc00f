import { Button, Checkbox, Grid, Stack, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useChoices, useId } from '../data/address';
import { queryOf, refresh, useData } from '../data/queries';
import { Loading, Problem } from '../kit/boundary';
import { type Call, useSubmission } from '../kit/form';
import { Page, Section, To } from '../kit/page';
import { hasCode } from '../words/errors';
import { interval, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { Bill } from './bill';
import { addOnsIn, Extent, PaymentChoice } from './checkout-choices';
import { follow, paymentBy, waysToPay } from './paying';
import { forgetReferral, rememberedReferral } from './referral';

/** Every choice is in the address, so the page is the same after a reload or a trip to save a card. */
export function Checkout(): ReactNode {
  const [priceId, [choices, choose], navigate] = [useId(), useChoices(), useNavigate()];
  const { organizationId } = choices;
  const product = useData(api.catalogShow).products.find(({ prices }) => prices.some(({ id }) => id === priceId));
  // A hidden plan is not in the catalogue, and is sold to whoever has the link.
  const price = product?.prices.find(({ id }) => id === priceId);
  const plan = product?.plans.find(({ id }) => id === price?.licensePlanId);
  const billing = useData(api.cardsBilling, { organizationId });
  const referralCode = choices.referral === undefined ? rememberedReferral() : choices.referral;
  const wanted = {
    ...{ priceId, organizationId, quantity: choices.seats ? Number(choices.seats) : undefined, addOns: addOnsIn(choices) },
    ...{ couponCode: choices.coupon, referralCode, useCredit: !choices.keepCredit, additional: Boolean(choices.additional) },
  };
  const quote = useQuery({ ...queryOf(api.ordersPreview, wanted), placeholderData: keepPreviousData, refetchOnWindowFocus: false });
  const currency = price?.currency ?? quote.data?.currency ?? 'KRW';
  const ways = waysToPay(billing.paymentMethods, currency);
  const way = (ways.find(({ value }) => value === choices.way) ?? ways[0])?.value;
  const renews = Boolean(price?.interval) && !choices.once;
  const isTrial = renews && (price?.trialDays ?? 0) > 0 && !choices.noTrial;

  const place = (request: api.NewOrderRequest, call: Call): Promise<api.OrderView | api.SubscriptionView> =>
    renews ? api.subscribeCreate({ ...request, trial: price?.trialDays ? isTrial : undefined }, call) : api.ordersCreate(request, call);
  const { send, isPending, error } = useSubmission(place, async (answer) => {
    forgetReferral();
    await follow(answer, navigate);
    void refresh();
  });
  const problem = quote.error ?? error;
  const tick = (name: string, label: string, isOn: boolean, storesOn = false): ReactNode => (
    <Checkbox label={label} checked={isOn} onChange={({ target }) => choose({ [name]: target.checked === storesOn ? 'yes' : undefined })} />
  );
  const balance = billing.credits.find((credit) => credit.currency === currency)?.amount ?? 0;

  return (
    <Page title={t('Checkout', '주문하기')} intro={price && `${price.name} · ${interval(price.interval)}`}>
      <Grid>
        <Grid.Col span={{ base: 12, sm: 7 }}>
          <Stack>
            <Extent product={product} price={price} referralCode={referralCode} />
            <PaymentChoice ways={ways} way={way} canSaveCard={currency === 'KRW' && billing.clientKey !== null}>
              {balance > 0 && tick('keepCredit', t(`Use my credit of ${money(balance, currency)}`, `크레딧 ${money(balance, currency)} 사용`), wanted.useCredit)}
              {price?.interval && tick('once', t('Renew automatically: by saved card, or else by a mailed link', '자동 갱신 (등록된 카드로, 카드가 없으면 메일의 결제 링크로)'), renews)}
              {renews && price && price.trialDays > 0 && tick('noTrial', t(`Start with ${price.trialDays} days free`, `${price.trialDays}일 무료 체험으로 시작`), isTrial)}
            </PaymentChoice>
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, sm: 5 }}>
          <Section title={t('Summary', '주문 내역')}>
            {quote.isPending && <Loading />}
            <div aria-live="polite" aria-busy={quote.isFetching}>{quote.data && !quote.error && <Bill {...quote.data} />}</div>
            {isTrial && <Text size="sm">{t('Nothing is charged until the trial ends.', '체험이 끝날 때까지 결제되지 않습니다.')}</Text>}
            <Problem error={problem} />
            {hasCode(problem, 'ALREADY_SUBSCRIBED') && <To to="/account/subscriptions">{t('Change my plan', '요금제 변경하기')}</To>}
            {(wanted.additional || hasCode(problem, 'ALREADY_SUBSCRIBED')) && tick('additional', LABELS.additional, wanted.additional, true)}
            {plan?.termsText && <Text size="xs" c="dimmed" className="lines">{plan.termsText}</Text>}
            <Button size="md" loading={isPending} disabled={!quote.isSuccess || quote.isPlaceholderData} onClick={() => send({ ...wanted, ...paymentBy(way) })}>
              {isTrial ? t('Start the trial', '체험 시작') : way === 'BANK_TRANSFER' ? t('Get the invoice', '청구서 받기') : t('Pay', '결제하기')}
            </Button>
          </Section>
        </Grid.Col>
      </Grid>
    </Page>
  );
}
