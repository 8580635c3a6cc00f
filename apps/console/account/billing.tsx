import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { amount, choice, REQUIRED } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { cardName, follow, openWindow, paymentBy, wayAmong, waysToPay } from '../store/paying';
import { CURRENCIES, type Currency, money } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { OwnerChoice, useOwner } from './owner-choice';

export function Billing(): ReactNode {
  const [owner, navigate] = [useOwner(), useNavigate()];
  const billing = useData(api.cardsBilling, owner);
  const { paymentMethods: cards, credits, clientKey } = billing;
  const addCard = clientKey && (
    <Action
      label={t('Save a card', '카드 등록')}
      submit={() => openWindow({ ...owner, next: location.pathname + location.search })}
    />
  );
  const topUp = (
    <Action
      label={t('Top up', '충전')}
      fields={[
        choice('currency', CURRENCIES, REQUIRED),
        amount('amount', undefined, REQUIRED),
        ...CURRENCIES.map((one) =>
          choice('channel', waysToPay(billing, one), {
            ...REQUIRED,
            when: ({ currency }) => currency === one,
          }),
        ),
      ]}
      initial={{ currency: credits[0]?.currency ?? 'KRW', channel: waysToPay(billing, 'KRW')[0]?.value }}
      submit={({ channel, ...sum }: { amount: number; currency: Currency; channel: string }, call) =>
        api.creditTopUp(
          { ...sum, ...owner, ...paymentBy(wayAmong(waysToPay(billing, sum.currency), channel)) },
          call,
        )
      }
      onDone={(order) => follow(order, navigate)}
    />
  );
  return (
    <Page title={t('Cards and credit', '카드와 크레딧')} actions={<OwnerChoice />}>
      <Section
        title={t('Saved cards', '등록된 카드')}
        intro={t(
          'They pay renewals in Korean won. Card numbers stay with Toss Payments.',
          '원화 자동 갱신에 쓰입니다. 카드 번호는 토스페이먼츠에만 보관됩니다.',
        )}
        actions={addCard}
      >
        <Rows
          rows={cards}
          columns={[[LABELS.paymentMethodId, cardName], 'isDefault', 'createdAt']}
          empty={t('No saved card.', '등록된 카드가 없습니다.')}
          actions={(card) => (
            <>
              {!card.isDefault && (
                <Action
                  label={t('Make default', '기본으로 설정')}
                  submit={() => api.cardsMakeDefault(card.id)}
                />
              )}
              <Action
                isDanger
                label={t('Remove', '삭제')}
                note={t(
                  `${cardName(card)} will not be charged again.`,
                  `${cardName(card)} 카드로 더 이상 결제되지 않습니다.`,
                )}
                submit={() => api.cardsRemove(card.id)}
              />
            </>
          )}
        />
      </Section>
      <Section
        title={LABELS.credit}
        intro={t(
          'Credit pays for orders and renewals before any card does.',
          '크레딧은 주문과 갱신에 카드보다 먼저 사용됩니다.',
        )}
        actions={topUp}
      >
        <Text fz={24} fw={700}>
          {credits.map((balance) => money(balance.amount, balance.currency)).join(' · ') || 0}
        </Text>
        {credits.length > 0 && (
          <Rows rows={credits.flatMap(({ lots }) => lots)} columns={['remaining', 'source', 'expiresAt']} />
        )}
      </Section>
      <Section title={t('Credit history', '크레딧 내역')}>
        <List
          load={api.creditEntries}
          fixed={owner}
          size={10}
          columns={['createdAt', 'kind', 'amount', 'orderId']}
        />
      </Section>
    </Page>
  );
}
