import type { PaymentDue } from './notice.js';
import { type Phrases, wording, type Writers } from './phrases.js';

export const moneyLetters: Writers<
  'RECEIPT' | 'REFUND' | 'DEPOSIT_INSTRUCTIONS' | 'PAYMENT_REQUESTED' | 'PAYMENT_FAILED'
> = {
  RECEIPT: ({ name, paidAt, number, vat, url, ...bill }, say) =>
    wording(
      say.pick(`결제 영수증: ${name}`, `Your receipt: ${name}`),
      say.pick('결제가 완료되었습니다. 감사합니다.', 'Thank you. We have received your payment.'),
      say.items(bill),
      say.rows(
        ['결제 금액', 'Amount paid', say.money(bill)],
        ['포함된 부가세', 'VAT included', vat ? say.money({ ...bill, amount: vat }) : null],
        ['결제 시각', 'Paid on', say.time(paidAt)],
        ['청구서', 'Invoice', number],
        ['매출 전표', "Payment service's receipt", url],
      ),
    ),

  REFUND: ({ name, amount, credit, currency }, say) =>
    wording(
      say.pick(`환불 안내: ${name}`, `Your refund: ${name}`),
      say.rows(
        ['주문', 'Order', name],
        ['환불 금액', 'Refunded', amount > 0 ? say.money({ amount, currency }) : null],
        [
          '크레딧 반환',
          'Returned to your balance',
          credit > 0 ? say.money({ amount: credit, currency }) : null,
        ],
      ),
      amount > 0
        ? say.pick(
            '결제 수단에 따라 반영까지 며칠이 걸릴 수 있습니다.',
            'It may take a few days to reach you.',
          )
        : '',
    ),

  DEPOSIT_INSTRUCTIONS: ({ name, deadline, isVirtual, accounts, ...money }, say) =>
    wording(
      say.pick(`입금 안내: ${name}`, `How to make your deposit: ${name}`),
      isVirtual
        ? say.pick(
            '아래 가상계좌로 정확한 금액을 입금해 주세요. 입금이 확인되면 주문이 바로 처리됩니다.',
            'Please deposit the exact amount in the virtual account below. Your order is completed as soon as it arrives.',
          )
        : say.pick(
            '아래 계좌로 송금하신 뒤 주문에서 송금 사실을 알려 주세요. 입금을 확인한 후 주문을 처리합니다.',
            'Please transfer the amount to an account below, then report the transfer on your order. We complete it once we have seen the money.',
          ),
      say.rows(['입금할 금액', 'Amount', say.money(money)], ['입금 기한', 'Deposit by', say.time(deadline)]),
      ...accounts.map(({ bank, number, holder, instructions }) =>
        say.rows(
          ['은행', 'Bank', bank[say.language]],
          ['계좌번호', 'Account number', number],
          ['예금주', 'Account holder', holder],
          ['안내', 'Note', instructions],
        ),
      ),
    ),

  PAYMENT_REQUESTED: (due, say) =>
    wording(
      say.pick(`청구서 ${due.number} 결제 안내`, `Please pay invoice ${due.number}`),
      due.isRenewal
        ? say.pick(
            '구독 갱신일이 되었지만 자동으로 결제할 수 없었습니다.',
            'Your subscription is due for renewal, and we could not charge it automatically.',
          )
        : say.pick('청구서가 발행되었습니다.', 'We have issued you an invoice.'),
      ...howToPay(due, say),
    ),

  PAYMENT_FAILED: ({ nextTry, ...due }, say) =>
    wording(
      say.pick(
        `결제 실패: 청구서 ${due.number} 결제 안내`,
        `Payment failed. Please pay invoice ${due.number}`,
      ),
      say.pick(
        `구독 갱신 결제에 실패했습니다. ${say.time(nextTry)}에 다시 시도하며, 카드를 바꾸시면 바로 시도합니다.`,
        `The payment for your renewal failed. We will try again on ${say.time(nextTry)}, or at once if you replace your card.`,
      ),
      ...howToPay(due, say),
    ),
};

function howToPay(due: PaymentDue, say: Phrases): string[] {
  return [
    due.isRenewal
      ? say.pick(
          '기한까지 결제하지 않으시면 구독이 종료되며, 유예 기간이 먼저 끝나면 라이선스는 그때부터 사용할 수 없습니다.',
          'Unless the invoice is paid in time, your subscription ends. The licence stops earlier if its grace period runs out first.',
        )
      : say.pick(
          '기한까지 결제하지 않으시면 주문이 취소됩니다.',
          'Unless it is paid in time, the order lapses.',
        ),
    say.items(due),
    say.rows(['결제할 금액', 'Amount due', say.money(due)], ['결제 기한', 'Pay by', say.time(due.deadline)]),
    `${say.pick('아래 링크에서 로그인 없이 결제하실 수 있습니다.', 'Pay here, without signing in:')}\n${due.url}&lang=${say.language}`,
  ];
}
