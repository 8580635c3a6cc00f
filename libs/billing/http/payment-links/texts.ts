import type { Language } from '#platform/domain';
import type { Stage } from '../../application/payment-links/link-standings.js';

type Notice = [title: string, text: string];

const en = {
  stages: {
    DUE: ['Pay your invoice', 'You pay in the window of Toss Payments.'],
    PAID: ['Payment complete', 'Thank you. Your licence is up to date, and you can close this page.'],
    ALREADY_PAID: ['Already paid', 'This invoice has been paid. There is nothing more to do.'],
    COVERED: ['Paid from your balance', 'Your credit balance covered all of it. Nothing else was charged.'],
    AWAITING_DEPOSIT: [
      'Waiting for your deposit',
      'Send exactly this amount in one transfer. The invoice is paid when it arrives.',
    ],
    UNKNOWN: [
      'Checking your payment',
      'We do not know the outcome yet. Do not pay again; reload this page in a minute.',
    ],
    VOID: [
      'This invoice is no longer valid',
      'It was withdrawn, replaced or settled by another invoice. If anything is still due, use the link in our latest mail.',
    ],
    TOO_LATE: [
      'The time to pay has passed',
      'This invoice can no longer be paid. Sign in to buy again, or contact the vendor.',
    ],
    ON_HOLD: [
      'This invoice is on hold',
      'It cannot be paid while the licence is suspended. Contact the vendor.',
    ],
    OTHER_PAYMENT: [
      'Another payment is open',
      'Finish or cancel that one in your account, or come back once it has lapsed.',
    ],
    ORDER_LAPSED: [
      'This attempt has timed out',
      'Nothing was charged. Open your payment link again to start afresh.',
    ],
  } satisfies Record<Stage, Notice>,
  seller: 'Seller',
  number: 'Invoice',
  credit: 'From your balance',
  due: 'Amount due',
  paid: 'Amount paid',
  deadline: 'Pay by',
  bank: 'Bank code',
  account: 'Account number',
  balanceFirst: 'If you have a credit balance, it is used first.',
  ended: 'The subscription has ended, but paying now still adds this period. Automatic renewal stays off.',
  pay: 'Pay',
  retry: 'Try again',
  reload: 'Reload',
  canceled: 'The payment was cancelled, and nothing was charged.',
  declined: 'The payment did not go through, and nothing was charged. Try again, or use another card.',
  noWindow: 'The payment window did not open, or was closed. Try again, or reload this page.',
  noScript: 'The payment window needs JavaScript.',
  problemTitle: 'We cannot take this payment',
  badLink: 'This link is incomplete or wrong. Copy all of it from the mail.',
  rateLimited: 'There were too many requests. Try again in a minute.',
  failed: 'That did not work. Open your payment link again to see where the invoice stands.',
};

export type Texts = typeof en;

const ko: Texts = {
  stages: {
    DUE: ['청구서 결제', '토스페이먼츠 결제창에서 결제합니다.'],
    PAID: ['결제가 완료되었습니다', '감사합니다. 라이선스에 반영되었으니 이 페이지를 닫으셔도 됩니다.'],
    ALREADY_PAID: ['이미 결제되었습니다', '결제가 끝난 청구서입니다. 더 하실 일은 없습니다.'],
    COVERED: [
      '크레딧으로 결제되었습니다',
      '크레딧 잔액으로 전액을 결제했습니다. 따로 청구된 금액은 없습니다.',
    ],
    AWAITING_DEPOSIT: [
      '입금을 기다리고 있습니다',
      '아래 금액을 한 번에 정확히 입금해 주세요. 입금이 확인되면 결제가 완료됩니다.',
    ],
    UNKNOWN: [
      '결제를 확인하고 있습니다',
      '아직 결과를 알 수 없습니다. 다시 결제하지 마시고 1분 뒤에 새로고침해 주세요.',
    ],
    VOID: [
      '유효하지 않은 청구서입니다',
      '취소되었거나 다른 청구서로 대체 또는 정산되었습니다. 결제할 금액이 남아 있다면 가장 최근 메일의 링크를 이용해 주세요.',
    ],
    TOO_LATE: [
      '결제 기한이 지났습니다',
      '더 이상 결제할 수 없는 청구서입니다. 로그인하여 다시 구매하시거나 판매자에게 문의해 주세요.',
    ],
    ON_HOLD: [
      '보류된 청구서입니다',
      '라이선스가 정지된 동안에는 결제할 수 없습니다. 판매자에게 문의해 주세요.',
    ],
    OTHER_PAYMENT: [
      '다른 결제가 진행 중입니다',
      '계정에서 그 결제를 마치거나 취소해 주세요. 그 결제가 만료된 뒤에 다시 오셔도 됩니다.',
    ],
    ORDER_LAPSED: [
      '결제 시간이 초과되었습니다',
      '청구된 금액은 없습니다. 결제 링크를 다시 열어 처음부터 진행해 주세요.',
    ],
  },
  seller: '판매자',
  number: '청구서 번호',
  credit: '크레딧 사용',
  due: '결제할 금액',
  paid: '결제한 금액',
  deadline: '결제 기한',
  bank: '은행 코드',
  account: '계좌번호',
  balanceFirst: '크레딧 잔액이 있으면 먼저 사용됩니다.',
  ended: '구독이 종료되었지만 지금 결제하시면 이번 기간이 추가됩니다. 자동 갱신은 꺼진 채로 유지됩니다.',
  pay: '결제하기',
  retry: '다시 시도',
  reload: '새로고침',
  canceled: '결제가 취소되었습니다. 청구된 금액은 없습니다.',
  declined: '결제가 승인되지 않았으며 청구된 금액은 없습니다. 다시 시도하시거나 다른 카드를 이용해 주세요.',
  noWindow: '결제창이 열리지 않았거나 닫혔습니다. 다시 시도하시거나 페이지를 새로고침해 주세요.',
  noScript: '결제창을 열려면 JavaScript가 필요합니다.',
  problemTitle: '결제를 진행할 수 없습니다',
  badLink: '링크가 잘렸거나 올바르지 않습니다. 메일에 있는 링크 전체를 복사해 주세요.',
  rateLimited: '요청이 너무 많습니다. 1분 뒤에 다시 시도해 주세요.',
  failed: '요청을 처리하지 못했습니다. 결제 링크를 다시 열어 청구서의 상태를 확인해 주세요.',
};

export const TEXTS: Record<Language, Texts> = { ko, en };

export function problemText(texts: Texts, code: string): string {
  if (code === 'INVALID_PAYMENT_LINK' || code === 'VALIDATION_ERROR') return texts.badLink;
  return code === 'RATE_LIMITED' ? texts.rateLimited : texts.failed;
}
