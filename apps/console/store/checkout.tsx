import { Button, Checkbox, Grid, Stack, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { useLocation, useNavigate } from 'react-router';
import * as api from '#api';
import { useChoices, useId, withQuery } from '../data/address';
import { outdate, queryOf, useData } from '../data/queries';
import { Loading, Problem } from '../kit/boundary';
import { Page, Section, To } from '../kit/page';
import { type Call, useSubmission } from '../kit/submission';
import { hasCode } from '../words/errors';
import { interval, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { Bill } from './bill';
import { addOnsIn, Extent, PaymentChoice } from './checkout-choices';
import { follow, paymentBy, wayAmong, waysToPay } from './paying';
import { forgetReferral, rememberedReferral } from './referral';

function preview(
  renews: boolean,
  request: api.SubscribeRequest,
): Promise<api.OrderPreviewView & { trialDays?: number }> {
  return renews ? api.subscribePreview(request) : api.ordersPreview(request);
}

/** Every choice is in the address, so the page is the same after a reload or a trip to save a card. */
export function Checkout(): ReactNode {
  const [priceId, [choices, choose], navigate] = [useId(), useChoices(), useNavigate()];
  const { organizationId } = choices;
  const product = useData(api.catalogShow).products.find(({ prices }) =>
    prices.some(({ id }) => id === priceId),
  );
  // A hidden plan is not in the catalogue, and is sold to whoever has the link.
  const price = product?.prices.find(({ id }) => id === priceId);
  const plan = product?.plans.find(({ id }) => id === price?.licensePlanId);
  const billing = useData(api.cardsBilling, { organizationId });
  const referralCode = choices.referral === undefined ? rememberedReferral() : choices.referral;
  const wanted = {
    ...{
      priceId,
      organizationId,
      quantity: choices.seats ? Number(choices.seats) : undefined,
      addOns: addOnsIn(choices),
    },
    ...{
      couponCode: choices.coupon,
      referralCode,
      useCredit: !choices.keepCredit,
      additional: Boolean(choices.additional),
    },
  };
  const renews = Boolean(price?.interval) && !choices.once;
  // Only a trial can depend on the way to pay, and each preview uses up a try of the coupon.
  const payment = price?.trialNeedsCard ? {} : { channel: 'WINDOW' as const };
  const request = { ...wanted, ...payment, trial: choices.noTrial ? false : undefined };
  const quote = useQuery({
    ...queryOf(preview, renews, request),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
  });
  const currency = price?.currency ?? quote.data?.currency ?? 'KRW';
  const ways = waysToPay(billing, currency);
  const way = wayAmong(ways, choices.way);
  const trialDays = quote.data?.trialDays ?? 0;
  const isTrial = trialDays > 0;

  // Saying whether a trial is expected keeps the server from charging someone who was shown one.
  const place = (order: api.NewOrderRequest, call: Call): Promise<api.OrderView | api.SubscriptionView> =>
    renews ? api.subscribeCreate({ ...order, trial: isTrial }, call) : api.ordersCreate(order, call);
  const { send, isPending, error } = useSubmission(place, async (answer) => {
    forgetReferral();
    await follow(answer, navigate);
    await outdate();
  });
  const { refetch } = quote;
  useEffect(() => {
    if (hasCode(error, 'QUOTE_OUTDATED')) void refetch();
  }, [error, refetch]);
  const { search } = useLocation();
  const pay = (): void => {
    // Leaving a code's field applies it, and the same tap gets here before the new amount is on show.
    if (location.search === search)
      send({ ...wanted, ...paymentBy(way), expectedAmount: quote.data?.amount });
  };
  const problem = quote.error ?? error;
  const tick = (name: string, label: string, isOn: boolean, storesOn = false): ReactNode => (
    <Checkbox
      label={label}
      checked={isOn}
      onChange={({ target }) => choose({ [name]: target.checked === storesOn ? 'yes' : undefined })}
    />
  );
  const balance = billing.credits.find((credit) => credit.currency === currency)?.amount ?? 0;

  return (
    <Page
      title={t('Checkout', '주문하기')}
      intro={price && `${price.name} · ${money(price.amount, currency)} · ${interval(price.interval)}`}
    >
      <Grid>
        <Grid.Col span={{ base: 12, sm: 7 }}>
          <Stack>
            <Extent product={product} price={price} referralCode={referralCode} />
            <PaymentChoice
              ways={ways}
              way={way}
              canSaveCard={currency === 'KRW' && billing.clientKey !== null}
            >
              {balance > 0 &&
                tick(
                  'keepCredit',
                  t(
                    `Use my credit of ${money(balance, currency)}`,
                    `크레딧 ${money(balance, currency)} 사용`,
                  ),
                  wanted.useCredit,
                )}
              {price?.interval &&
                tick(
                  'once',
                  t(
                    'Renew automatically: by saved card, or else by a mailed link',
                    '자동 갱신 (등록된 카드로, 카드가 없으면 메일의 결제 링크로)',
                  ),
                  renews,
                )}
              {renews &&
                (isTrial || choices.noTrial) &&
                tick('noTrial', t('Start with the free trial', '무료 체험으로 시작'), !choices.noTrial)}
            </PaymentChoice>
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, sm: 5 }}>
          <Section title={t('Summary', '주문 내역')}>
            {quote.isPending && <Loading />}
            <div aria-live="polite" aria-busy={quote.isFetching}>
              {quote.data && !quote.error && <Bill {...quote.data} />}
            </div>
            {isTrial && <TrialTerms days={trialDays} isByCard={paymentBy(way).channel === 'CARD'} />}
            <Problem error={problem} />
            {hasCode(problem, 'ALREADY_SUBSCRIBED') && (
              <To to={withQuery('/account/subscriptions', { organizationId })}>
                {t('Change my plan', '요금제 변경하기')}
              </To>
            )}
            {(wanted.additional || hasCode(problem, 'ALREADY_SUBSCRIBED')) &&
              tick('additional', LABELS.additional, wanted.additional, true)}
            {plan?.termsText && (
              <Text size="xs" c="dimmed" className="lines">
                {plan.termsText}
              </Text>
            )}
            <Button
              size="md"
              loading={isPending}
              disabled={!quote.isSuccess || quote.isFetching}
              onClick={pay}
            >
              {isTrial
                ? t('Start the trial', '체험 시작')
                : way === 'BANK_TRANSFER'
                  ? t('Get the invoice', '청구서 받기')
                  : t('Pay', '결제하기')}
            </Button>
          </Section>
        </Grid.Col>
      </Grid>
    </Page>
  );
}

function TrialTerms({ days, isByCard }: { days: number; isByCard: boolean }): ReactNode {
  return (
    <Text size="sm">
      {t(`The first ${days} days are free.`, `처음 ${days}일은 무료입니다.`)}{' '}
      {isByCard
        ? t(
            'Then your saved card is charged, unless you cancel before they end.',
            '그 전에 해지하지 않으면 체험이 끝날 때 등록된 카드로 결제됩니다.',
          )
        : t(
            'Then the licence ends, unless you pay for it.',
            '결제하지 않으면 체험이 끝날 때 라이선스가 종료됩니다.',
          )}
    </Text>
  );
}
