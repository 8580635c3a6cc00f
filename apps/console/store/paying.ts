import type { NavigateFunction } from 'react-router';
import type * as api from '#api';
import { type Choices, withQuery } from '../data/address';
import { leaveFor } from '../data/viewer';
import type { Option } from '../kit/inputs';
import type { Currency } from '../words/format';
import { t } from '../words/language';
import { term } from '../words/terms';

export function cardName({ brand, lastDigits }: api.CardView): string {
  return `${brand ?? t('Card', '카드')} ···· ${lastDigits ?? ''}`;
}

/** Each value is a channel or a saved card's id. The default card comes first. */
export function waysToPay(
  { paymentMethods: cards, transferCurrencies }: api.BillingView,
  currency: Currency,
): Option[] {
  const usable =
    currency === 'KRW' ? cards.toSorted((a, b) => Number(b.isDefault) - Number(a.isDefault)) : [];
  return [
    ...usable.map((card) => ({ value: card.id, label: cardName(card) })),
    ...['WINDOW', ...(transferCurrencies.includes(currency) ? ['BANK_TRANSFER'] : [])].map((value) => ({
      value,
      label: term(value),
    })),
  ];
}

/** The first stands in for one that is no longer offered, as it does on the screen. */
export function wayAmong(ways: Option[], wish: string | undefined): string | undefined {
  return (ways.find(({ value }) => value === wish) ?? ways[0])?.value;
}

export function paymentBy(way: string | undefined): api.PaymentRequest {
  return way === 'WINDOW' || way === 'BANK_TRANSFER'
    ? { channel: way }
    : { channel: 'CARD', paymentMethodId: way };
}

/** Toss's script runs in a document of its own, with a looser content security policy. */
export function openWindow(query: Choices): Promise<never> {
  return leaveFor(`${withQuery('/window', query)}#open`);
}

/** Goes on to pay the order, or to see what became of it. */
export async function follow(
  answer: api.OrderView | api.SubscriptionView,
  navigate: NavigateFunction,
): Promise<void> {
  if (!('orderId' in answer)) {
    const paidBy = answer.status === 'TRIAL' ? undefined : answer.periods.at(-1)?.orderId;
    await navigate(paidBy ? `/orders/${paidBy}` : `/account/subscriptions/${answer.id}`);
  } else if (answer.toss && answer.isOpen && !answer.outcomeUnknown)
    await openWindow({ order: answer.orderId });
  else await navigate(`/orders/${answer.orderId}`);
}
