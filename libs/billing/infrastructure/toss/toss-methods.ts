import type { PaymentMethod } from '../../domain/orders/payment.js';

type Names = [PaymentMethod, ...string[]][];

const METHODS: Names = [
  ['CARD', '카드', 'CARD'],
  ['VIRTUAL_ACCOUNT', '가상계좌', 'VIRTUAL_ACCOUNT'],
  ['TRANSFER', '계좌이체', 'TRANSFER'],
  ['MOBILE', '휴대폰', 'MOBILE_PHONE'],
  ['GIFT_CARD', '문화상품권', '도서문화상품권', '게임문화상품권'],
  ['GIFT_CARD', 'CULTURE_GIFT_CERTIFICATE', 'BOOK_GIFT_CERTIFICATE', 'GAME_GIFT_CERTIFICATE'],
  ['EASY_PAY', '간편결제', 'EASY_PAY', '해외간편결제', 'FOREIGN_EASY_PAY'],
];

const WALLETS: Names = [
  ['EASY_PAY_TOSS', '토스페이', 'TOSSPAY'],
  ['EASY_PAY_NAVER', '네이버페이', 'NAVERPAY'],
  ['EASY_PAY_KAKAO', '카카오페이', 'KAKAOPAY'],
  ['EASY_PAY_SAMSUNG', '삼성페이', 'SAMSUNGPAY'],
  ['EASY_PAY_APPLE', '애플페이', 'APPLEPAY'],
  ['EASY_PAY_PAYCO', '페이코', 'PAYCO'],
];

/** A paid payment is never rejected over a name we do not know. */
export function paymentMethodOf(method: string | null, wallet: string | null): PaymentMethod {
  const ours = lookUp(METHODS, method) ?? 'OTHER';
  return ours === 'EASY_PAY' ? (lookUp(WALLETS, wallet) ?? ours) : ours;
}

function lookUp(table: Names, name: string | null): PaymentMethod | undefined {
  return table.find(([, ...theirs]) => name !== null && theirs.includes(name))?.[0];
}
