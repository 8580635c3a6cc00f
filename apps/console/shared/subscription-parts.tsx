import { Alert } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as api from '#api';
import { type Column, Facts } from '../kit/value';
import { date } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { addOnsText } from './license-parts';

export const SUBSCRIPTION_COLUMNS: Column<api.SubscriptionView>[] = [
  'name',
  'status',
  'amount',
  'interval',
  'currentPeriodEnd',
  'autoRenew',
];

export function isRunning({ status }: api.SubscriptionView): boolean {
  return status === 'ACTIVE' || status === 'TRIAL' || status === 'PAST_DUE';
}

export function SubscriptionFacts({
  subscription,
  more,
}: {
  subscription: api.SubscriptionView;
  more: Column<api.SubscriptionView>[];
}): ReactNode {
  const { nextChargeAt, trialEndsAt, status, coupon, addOns } = subscription;
  return (
    <Facts
      of={subscription}
      show={[
        ...(['status', 'amount', 'interval', 'quantity'] as const),
        addOns.length > 0 && [LABELS.addOns, () => addOnsText(addOns)],
        status === 'TRIAL' && trialEndsAt !== null ? 'trialEndsAt' : 'currentPeriodEnd',
        'autoRenew',
        nextChargeAt !== null && 'nextChargeAt',
        nextChargeAt !== null && 'nextAmount',
        coupon && [LABELS.couponCode, () => coupon.code],
        'licenseId',
        ...more,
      ]}
    />
  );
}

/** What is about to happen to it. */
export function Outlook({ subscription }: { subscription: api.SubscriptionView }): ReactNode {
  const { status, pendingChange: change, cancelAtPeriodEnd, currentPeriodEnd, pause } = subscription;
  return (
    <>
      {status === 'PAST_DUE' && (
        <Alert color="red">
          {t(
            'The renewal is not paid. Pay it, or save another card, to keep the licence.',
            '갱신 결제가 완료되지 않았습니다. 계속 이용하려면 결제하거나 다른 카드를 등록해 주세요.',
          )}
        </Alert>
      )}
      {change && (
        <Alert>
          {t(
            `It changes to ${change.name} × ${change.quantity} on ${date(change.effectiveAt)}.`,
            `${date(change.effectiveAt)}에 ${change.name} × ${change.quantity}(으)로 변경됩니다.`,
          )}
        </Alert>
      )}
      {cancelAtPeriodEnd && isRunning(subscription) && (
        <Alert color="yellow">
          {t(
            `It is cancelled, and ends on ${date(currentPeriodEnd)}.`,
            `해지가 예약되어 ${date(currentPeriodEnd)}에 종료됩니다.`,
          )}
        </Alert>
      )}
      {pause?.resumeAt && (
        <Alert>{t(`It resumes on ${date(pause.resumeAt)}.`, `${date(pause.resumeAt)}에 재개됩니다.`)}</Alert>
      )}
    </>
  );
}
