export const METHOD_NAMES = {
  CARD: '카드',
  VIRTUAL_ACCOUNT: '가상계좌',
  TRANSFER: '계좌이체',
  MOBILE_PHONE: '휴대폰',
  CULTURE_GIFT_CERTIFICATE: '문화상품권',
  BOOK_GIFT_CERTIFICATE: '도서문화상품권',
  GAME_GIFT_CERTIFICATE: '게임문화상품권',
  EASY_PAY: '간편결제',
  FOREIGN_EASY_PAY: '해외간편결제',
} as const;

export const PROVIDER_NAMES = {
  TOSSPAY: '토스페이',
  NAVERPAY: '네이버페이',
  KAKAOPAY: '카카오페이',
  SAMSUNGPAY: '삼성페이',
  APPLEPAY: '애플페이',
  PAYCO: '페이코',
  LPAY: '엘페이',
  SSG: 'SSG페이',
  PINPAY: '핀페이',
  PAYPAL: '페이팔',
} as const;

export type Method = keyof typeof METHOD_NAMES;
export type Provider = keyof typeof PROVIDER_NAMES;

export const METHODS = Object.keys(METHOD_NAMES) as Method[];
export const PROVIDERS = Object.keys(PROVIDER_NAMES) as Provider[];
