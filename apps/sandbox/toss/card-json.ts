import type { Card } from './cards.js';
import { formatWithOffset } from './korean-time.js';
import { METHOD_NAMES } from './methods.js';

export function cardJson(card: Card, mId: string): object {
  const { customerKey, billingKey, maskedNumber: number } = card;
  return {
    mId,
    customerKey,
    authenticatedAt: formatWithOffset(card.authenticatedAt),
    method: METHOD_NAMES.CARD,
    billingKey,
    card: { issuerCode: '61', acquirerCode: '31', number, cardType: '신용', ownerType: '개인' },
    cardCompany: '현대',
    cardNumber: number,
  };
}
