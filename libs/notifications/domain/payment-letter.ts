import { type Currency, type Language, moneyIn, timeIn } from '#platform/domain';
import type { Letter } from './letters.js';

export interface PaymentDue {
  number: string;
  lines: { description: string; amount: number }[];
  /** The part of the lines that the balance has paid. */
  credit: number;
  amount: number;
  currency: Currency;
  deadline: Date;
  timeZone: string;
  isRenewal: boolean;
  url: string;
}

export function paymentLetter(due: PaymentDue): Letter {
  const { number, credit, currency, isRenewal, url } = due;
  const figures = (
    language: Language,
    creditLabel: string,
  ): Record<'items' | 'amount' | 'until', string> => ({
    items: [...due.lines, ...(credit > 0 ? [{ description: creditLabel, amount: -credit }] : [])]
      .map(({ description, amount }) => `- ${description}: ${moneyIn(language, amount, currency)}`)
      .join('\n'),
    amount: moneyIn(language, due.amount, currency),
    until: timeIn(language, due.deadline, due.timeZone),
  });
  const [ko, en] = [figures('ko', '크레딧 사용'), figures('en', 'From your balance')];
  return {
    ko: {
      subject: `청구서 ${number} 결제 안내`,
      text: [
        isRenewal
          ? '구독 갱신일이 되었지만 자동으로 결제할 수 없었습니다. 기한까지 결제하지 않으시면 구독이 종료되며, 유예 기간이 먼저 끝나면 라이선스는 그때부터 사용할 수 없습니다.'
          : '청구서가 발행되었습니다. 기한까지 결제하지 않으시면 주문이 취소됩니다.',
        ko.items,
        `결제할 금액: ${ko.amount}\n결제 기한: ${ko.until}`,
        `아래 링크에서 로그인 없이 결제하실 수 있습니다.\n${url}&lang=ko`,
      ].join('\n\n'),
    },
    en: {
      subject: `Please pay invoice ${number}`,
      text: [
        isRenewal
          ? 'Your subscription is due for renewal, and we could not charge it automatically. Unless it is paid in time, it ends. The licence stops earlier if its grace period runs out first.'
          : 'We have issued you an invoice. Unless it is paid in time, the order lapses.',
        en.items,
        `Amount due: ${en.amount}\nPay by: ${en.until}`,
        `Pay here, without signing in:\n${url}&lang=en`,
      ].join('\n\n'),
    },
  };
}
