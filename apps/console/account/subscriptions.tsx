import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../data/address';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { Boundary } from '../kit/boundary';
import { choice, flag, moment, paragraph, REQUIRED, text } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section, To } from '../kit/page';
import { WHAT_HAPPENED } from '../shared/history';
import { ChangePlan } from '../shared/plan-change';
import { isRunning, Outlook, SUBSCRIPTION_COLUMNS, SubscriptionFacts } from '../shared/subscription-parts';
import { cardName, follow, paymentBy, waysToPay } from '../store/paying';
import { date, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { OwnerChoice, ownerOf, useOwner } from './owner-choice';

export function Subscriptions(): ReactNode {
  const empty = (
    <>
      {t('No subscription.', '구독이 없습니다.')} <To to="/">{t('See the plans', '요금제 보기')}</To>
    </>
  );
  return (
    <Page title={t('Subscriptions', '구독')} actions={<OwnerChoice />}>
      <Section>
        <List
          load={api.subscriptionsList}
          fixed={useOwner()}
          columns={SUBSCRIPTION_COLUMNS}
          link={({ id }) => `/account/subscriptions/${id}`}
          empty={empty}
        />
      </Section>
    </Page>
  );
}

export function SubscriptionPage(): ReactNode {
  const subscription = useData(api.subscriptionsGet, useId());
  const { id, paymentMethodId, currency } = subscription;
  const billing = useData(api.cardsBilling, ownerOf(subscription));
  const cards = billing.paymentMethods;
  const card =
    currency === 'KRW'
      ? cards.find((one) => (paymentMethodId ? one.id === paymentMethodId : one.isDefault))
      : undefined;
  return (
    <Page title={subscription.name}>
      <Outlook subscription={subscription} />
      <Section>
        <SubscriptionFacts
          subscription={subscription}
          more={
            subscription.autoRenew
              ? [[LABELS.channel, () => (card ? cardName(card) : t('A mailed link', '메일의 결제 링크'))]]
              : []
          }
        />
        <Group gap="xs">
          <Controls subscription={subscription} billing={billing} />
        </Group>
      </Section>
      <Section title={t('History', '내역')}>
        <List
          load={api.timelinesOfSubscription.bind(null, id)}
          size={10}
          columns={['createdAt', WHAT_HAPPENED]}
        />
      </Section>
    </Page>
  );
}

function Controls({
  subscription,
  billing,
}: {
  subscription: api.SubscriptionView;
  billing: api.BillingView;
}): ReactNode {
  const { id, status, currency, cancelAtPeriodEnd, pendingChange, nextAmount, priceId } = subscription;
  const [ways, navigate] = [waysToPay(billing, currency), useNavigate()];
  if (status === 'PAUSED')
    return <Action isPrimary label={t('Resume', '재개')} submit={api.subscriptionsResume.bind(null, id)} />;
  if (status === 'SUSPENDED') return null;
  if (!isRunning(subscription))
    return (
      <To
        to={`/checkout/${priceId}${subscription.ownerType === 'ORG' ? `?organizationId=${subscription.ownerId}` : ''}`}
      >
        {t('Subscribe again', '다시 구독하기')}
      </To>
    );
  if (cancelAtPeriodEnd)
    return (
      <Action
        isPrimary
        label={t('Keep my subscription', '해지 취소')}
        submit={api.subscriptionsReactivate.bind(null, id)}
      />
    );
  return (
    <>
      <Boundary>
        <ChangePlan subscription={subscription} ways={ways} />
      </Boundary>
      {pendingChange && (
        <Action label={t('Call the change off', '변경 취소')} submit={() => api.planChangesCallOff(id)} />
      )}
      <Action
        label={status === 'PAST_DUE' ? t('Pay now', '지금 결제') : t('Renew now', '지금 갱신')}
        note={t(
          `The next period costs ${money(nextAmount, currency)}, less any credit.`,
          `다음 기간의 요금은 ${money(nextAmount, currency)}이며 크레딧이 있으면 먼저 사용됩니다.`,
        )}
        fields={[choice('channel', ways, REQUIRED)]}
        initial={{ channel: ways[0]?.value }}
        submit={({ channel }: { channel: string }, call) => api.subscribeRenew(id, paymentBy(channel), call)}
        onDone={(answer) => follow(answer, navigate)}
      />
      <Action
        label={t('Renewal settings', '갱신 설정')}
        fields={[
          flag('autoRenew'),
          currency === 'KRW' &&
            choice(
              'paymentMethodId',
              billing.paymentMethods.map((one) => ({ value: one.id, label: cardName(one) })),
              { nullable: true, blank: t('The default card', '기본 카드') },
            ),
        ]}
        initial={subscription}
        submit={api.subscriptionsConfigure.bind(null, id)}
      />
      <Action
        label={t('Use a coupon', '쿠폰 적용')}
        fields={[text('couponCode', REQUIRED)]}
        submit={api.subscriptionsApplyCoupon.bind(null, id)}
      />
      {status === 'ACTIVE' && (
        <Action
          label={t('Pause', '일시 정지')}
          note={t(
            'The licence stops working. Its unused time, counted from when your devices can no longer run offline, is kept until you resume.',
            '라이선스 사용이 중지됩니다. 기기의 오프라인 사용 기간이 끝난 뒤부터 남은 기간이 보관되며, 재개하면 이어서 쓸 수 있습니다.',
          )}
          fields={[moment('resumeAt')]}
          submit={api.subscriptionsPause.bind(null, id)}
        />
      )}
      <Action<api.CancelRequest>
        isDanger
        label={t('Cancel the subscription', '구독 해지')}
        fields={[text('reason'), paragraph('feedback'), flag('immediately')]}
        submit={api.subscriptionsCancel.bind(null, id)}
        preview={({ immediately = false }) => <CancelQuote id={id} immediately={immediately} />}
      />
    </>
  );
}

function CancelQuote({ id, immediately }: { id: string; immediately: boolean }): ReactNode {
  const { effectiveAt, refundable, currency } = useData(api.subscriptionsQuote, id, { immediately });
  const unused = money(refundable, currency);
  return (
    <Text size="sm">
      {immediately
        ? t('Access ends now, for good.', '지금 바로 종료되며 되돌릴 수 없습니다.')
        : t(
            `You keep the licence until ${date(effectiveAt)}, and can change your mind until then.`,
            `${date(effectiveAt)}까지 이용할 수 있고, 그 전에는 해지를 취소할 수 있습니다.`,
          )}{' '}
      {immediately &&
        refundable > 0 &&
        t(
          `The unused ${unused} is not refunded by itself: ask us for it.`,
          `남은 금액(${unused})은 자동으로 환불되지 않으니 문의해 주세요.`,
        )}
    </Text>
  );
}
