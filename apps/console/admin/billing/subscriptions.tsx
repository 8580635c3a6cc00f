import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { Boundary } from '../../kit/boundary';
import { choice, flag, moment, NULLABLE, number, paragraph, REASON, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Facts } from '../../kit/value';
import { ChangePlan } from '../../shared/plan-change';
import { SUBSCRIPTION_STATUSES } from '../../shared/statuses';
import { isRunning, Outlook, SubscriptionFacts } from '../../shared/subscription-parts';
import { money } from '../../words/format';
import { t } from '../../words/language';
import { ownerColumn, toOrder } from '../columns';
import { EDIT, PRODUCT, SEARCH } from '../fields';
import { json } from '../inputs';
import { Timeline } from '../system/audit';

const needs = 'billing:write';
const SUBSCRIBER = ownerColumn<api.StaffSubscriptionView>(({ owner }) => owner);

export function Subscriptions(): ReactNode {
  return (
    <Page title={t('Subscriptions', '구독')}>
      <Section>
        <List
          load={api.adminSubscriptionsSearch}
          filters={[
            SEARCH,
            choice('status', SUBSCRIPTION_STATUSES),
            PRODUCT,
            choice('sort', ['currentPeriodEnd', 'amount', 'nextChargeAt'], { blank: t('Newest', '최신순') }),
          ]}
          columns={['name', SUBSCRIBER, 'status', 'amount', 'interval', 'currentPeriodEnd', 'autoRenew']}
          link={({ id }) => `/admin/subscriptions/${id}`}
        />
      </Section>
    </Page>
  );
}

export function SubscriptionPage(): ReactNode {
  const subscription = useData(api.adminSubscriptionsGet, useId());
  const { id, cancellation } = subscription;
  const editNotes = (
    <Action
      needs={needs}
      label={EDIT}
      fields={[paragraph('internalNotes', NULLABLE), json('metadata')]}
      initial={subscription}
      submit={api.adminSubscriptionsEditNotes.bind(null, id)}
    />
  );
  return (
    <Page title={subscription.name}>
      <Outlook subscription={subscription} />
      <Section>
        <SubscriptionFacts subscription={subscription} more={[]} />
        <Facts
          of={subscription}
          show={[
            SUBSCRIBER,
            cancellation && [
              t('Why they cancelled', '해지 사유'),
              () => [cancellation.reason, cancellation.feedback].filter(Boolean).join(' · '),
            ],
          ]}
        />
        <Group gap="xs">
          <Controls subscription={subscription} />
        </Group>
      </Section>
      <Section title={t('Notes', '메모')} actions={editNotes}>
        <Facts of={subscription} show={['internalNotes', 'metadata']} />
      </Section>
      <Section title={t('Orders', '주문')}>
        <List
          name="orders"
          load={api.adminOrdersSearch}
          fixed={{ subscriptionId: id }}
          size={10}
          columns={['orderName', 'status', 'total', 'kind', 'createdAt']}
          link={toOrder}
        />
      </Section>
      <Section title={t('History', '내역')}>
        <Timeline load={api.timelinesOfSubscriptionAsStaff.bind(null, id)} />
      </Section>
    </Page>
  );
}

function Controls({ subscription }: { subscription: api.SubscriptionView }): ReactNode {
  const { id, status, cancelAtPeriodEnd, pendingChange, coupon, nextAmount, currency } = subscription;
  if (status === 'PAUSED')
    return (
      <Action
        needs={needs}
        label={t('Resume', '재개')}
        fields={[text('reason')]}
        submit={api.adminSubscriptionsResume.bind(null, id)}
      />
    );
  if (status === 'SUSPENDED')
    return (
      <Action
        needs={needs}
        label={t('Reinstate', '정지 해제')}
        fields={[REASON]}
        submit={api.adminSubscriptionsReinstate.bind(null, id)}
      />
    );
  const extend = (
    <Action
      needs={needs}
      label={t('Extend', '연장')}
      fields={[number('days', REQUIRED), REASON]}
      submit={api.adminSubscriptionsExtend.bind(null, id)}
    />
  );
  if (!isRunning(subscription)) return status === 'EXPIRED' && extend;
  return (
    <>
      {!cancelAtPeriodEnd && (
        <Boundary>
          <ChangePlan subscription={subscription} />
        </Boundary>
      )}
      {pendingChange && (
        <Action
          isDanger
          needs={needs}
          label={t('Call the change off', '변경 취소')}
          submit={(_body, call) => api.planChangesCallOffAsStaff(id, call)}
        />
      )}
      <Action
        needs={needs}
        label={t('Renew now', '지금 갱신')}
        note={t(
          `Their card is charged ${money(nextAmount, currency)}, less any credit. Without a card they get an invoice.`,
          `등록된 카드로 ${money(nextAmount, currency)}(크레딧 차감 전)을 결제합니다. 카드가 없으면 청구서를 보냅니다.`,
        )}
        submit={api.subscribeRenewAsStaff.bind(null, id)}
      />
      {extend}
      {coupon ? (
        <Action
          isDanger
          needs={needs}
          label={t('Remove the coupon', '쿠폰 해제')}
          fields={[REASON]}
          submit={api.adminSubscriptionsRemoveCoupon.bind(null, id)}
        />
      ) : (
        <Action
          needs={needs}
          label={t('Use a coupon', '쿠폰 적용')}
          fields={[text('couponCode', REQUIRED)]}
          submit={api.adminSubscriptionsApplyCoupon.bind(null, id)}
        />
      )}
      {cancelAtPeriodEnd && (
        <Action
          needs={needs}
          label={t('Undo the cancellation', '해지 취소')}
          fields={[text('reason')]}
          submit={api.adminSubscriptionsReactivate.bind(null, id)}
        />
      )}
      {status === 'ACTIVE' && (
        <Action
          isDanger
          needs={needs}
          label={t('Pause', '일시 정지')}
          fields={[moment('resumeAt'), REASON]}
          submit={api.adminSubscriptionsPause.bind(null, id)}
        />
      )}
      <Action
        isDanger
        needs={needs}
        label={t('Suspend', '정지')}
        note={t(
          'The licence stops and nothing is charged. Paid time runs on.',
          '라이선스가 정지되고 결제도 멈춥니다. 결제된 기간은 계속 흐릅니다.',
        )}
        fields={[REASON]}
        submit={api.adminSubscriptionsSuspend.bind(null, id)}
      />
      <Action
        isDanger
        needs={needs}
        label={t('Cancel the subscription', '구독 해지')}
        note={t(
          'This refunds nothing. To return unused time, refund its order.',
          '환불은 되지 않습니다. 남은 기간을 돌려주려면 주문을 환불하세요.',
        )}
        fields={[flag('immediately'), REASON]}
        submit={api.adminSubscriptionsCancel.bind(null, id)}
      />
    </>
  );
}
