import type { ReactNode } from 'react';
import * as api from '#api';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { amount, flag, loadedChoice, moment, number, type Option, REASON, REQUIRED } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import type { Tab } from '../../kit/tabs';
import { SUBSCRIPTION_COLUMNS } from '../../shared/subscription-parts';
import { cardName, openWindow } from '../../store/paying';
import { interval, money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { toOrder } from '../columns';
import { ALL, CURRENCY } from '../fields';
import { NoticeList } from '../system/notices';

export type Owner = Pick<api.GrantRequest, 'ownerType' | 'ownerId'>;

const needs = 'billing:write';

/** What a user and an organization both have. */
export function ownerTabs(owner: Owner): Tab[] {
  return [
    ['billing', t('Billing', '결제'), <Purchases owner={owner} />],
    ['credit', t('Cards and credit', '카드와 크레딧'), <Means owner={owner} />],
    [
      'notices',
      t('Notices', '알림'),
      <Section>
        <NoticeList ownerId={owner.ownerId} />
      </Section>,
    ],
  ];
}

async function recurringPrices(): Promise<Option[]> {
  const prices = (await api.pricesList(ALL)).items.filter((price) => price.interval && price.isActive);
  return prices.map((price) => ({
    value: price.id,
    label: `${price.name} · ${money(price.amount, price.currency)} · ${interval(price.interval)}`,
  }));
}

function Purchases({ owner }: { owner: Owner }): ReactNode {
  const fixed = { ownerId: owner.ownerId };
  const grant = (
    <Action
      needs={needs}
      label={t('Grant for free', '무상 구독 제공')}
      fields={[
        loadedChoice('priceId', recurringPrices, REQUIRED),
        number('quantity'),
        number('days', { hint: t('Blank for one period', '비워 두면 한 주기') }),
        flag('additional'),
        REASON,
      ]}
      submit={(body: api.ComplimentaryRequest, call) => api.subscribeGrant({ ...body, ...owner }, call)}
    />
  );
  return (
    <>
      <Section title={t('In all', '누적')}>
        <Rows
          rows={useData(api.customerReportsStatisticsAsStaff, owner.ownerId).items}
          columns={['netPaid', 'payments', 'refunded', 'failedPayments', 'lastPaidAt']}
        />
      </Section>
      <Section title={t('By month', '월별')}>
        <Rows
          rows={useData(api.customerReportsMonthlySummaryAsStaff, owner.ownerId)
            .items.filter((month) => month.payments > 0 || month.refunded > 0)
            .toReversed()}
          columns={['month', 'payments', 'paid', 'refunded', 'creditSpent', 'vat']}
        />
      </Section>
      <Section title={LABELS.subscriptions} actions={grant}>
        <List
          name="subscriptions"
          load={api.adminSubscriptionsSearch}
          fixed={fixed}
          size={10}
          columns={SUBSCRIPTION_COLUMNS}
          link={({ id }) => `/admin/subscriptions/${id}`}
        />
      </Section>
      <Section title={t('Orders', '주문')}>
        <List
          name="orders"
          load={api.adminOrdersSearch}
          fixed={fixed}
          size={10}
          columns={['orderName', 'status', 'total', 'kind', 'createdAt', 'invoiceId']}
          link={toOrder}
        />
      </Section>
    </>
  );
}

function Means({ owner }: { owner: Owner }): ReactNode {
  const { ownerId } = owner;
  const [cards, balances] = [
    useData(api.cardsListAsStaff, ownerId).items,
    useData(api.creditBalances, ownerId).items,
  ];
  const grant = (
    <Action
      needs={needs}
      label={t('Grant credit', '크레딧 지급')}
      fields={[CURRENCY, amount('amount', undefined, REQUIRED), moment('expiresAt'), REASON]}
      initial={{ currency: 'KRW' }}
      submit={(body: api.GrantRequest, call) => api.creditGrant({ ...body, ...owner }, call)}
    />
  );
  return (
    <>
      <Section
        title={t('Saved cards', '등록된 카드')}
        actions={
          <Action
            needs={needs}
            label={t('Save a card', '카드 등록')}
            submit={() => openWindow({ ownerId, next: location.pathname + location.search })}
          />
        }
      >
        <Rows
          rows={cards}
          columns={[[LABELS.paymentMethodId, cardName], 'isDefault', 'createdAt']}
          actions={({ id, isDefault }) => (
            <>
              {!isDefault && (
                <Action
                  needs={needs}
                  label={t('Make default', '기본으로 설정')}
                  submit={() => api.cardsMakeDefaultAsStaff(id)}
                />
              )}
              <Action
                isDanger
                needs={needs}
                label={t('Remove', '삭제')}
                submit={(_body, call) => api.cardsRemoveAsStaff(id, call)}
              />
            </>
          )}
        />
      </Section>
      <Section title={LABELS.credit} actions={grant}>
        <Rows
          rows={balances.flatMap(({ lots }) => lots)}
          columns={['remaining', 'source', 'expiresAt', 'createdAt']}
          actions={({ id, source }) =>
            source === 'GRANT' && (
              <Action
                isDanger
                needs={needs}
                label={t('Take back', '회수')}
                fields={[REASON]}
                submit={api.creditRevoke.bind(null, id)}
              />
            )
          }
        />
      </Section>
      <Section title={t('Credit history', '크레딧 내역')}>
        <List
          name="entries"
          load={api.creditEntriesAsStaff.bind(null, ownerId)}
          size={10}
          columns={['createdAt', 'kind', 'amount', 'orderId', 'reason']}
        />
      </Section>
    </>
  );
}
