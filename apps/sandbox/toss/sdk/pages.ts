import escapeHtml from 'escape-html';
import { type Method, METHOD_NAMES } from '../methods.js';
import type { TossError } from '../toss-error.js';

const ENGLISH_NAMES: Record<Method, string> = {
  CARD: 'Card',
  VIRTUAL_ACCOUNT: 'Virtual account',
  TRANSFER: 'Bank transfer',
  MOBILE_PHONE: 'Mobile phone',
  CULTURE_GIFT_CERTIFICATE: 'Culture voucher',
  BOOK_GIFT_CERTIFICATE: 'Book voucher',
  GAME_GIFT_CERTIFICATE: 'Game voucher',
  EASY_PAY: 'Toss Pay',
  FOREIGN_EASY_PAY: 'PayPal',
};

const STYLE = `
  body { max-width: 26rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui; overflow-wrap: anywhere }
  h1 { font-size: 1.4rem } [lang=en] { font-size: .85em; font-weight: normal; opacity: .8 }
  fieldset { margin: 1rem 0; border: 1px solid #ccc; border-radius: .4rem } label { display: block; padding: .15rem 0 }
  button { display: block; width: 100%; margin: .4rem 0; padding: .6rem; border: 0; border-radius: .4rem; font: inherit }
  [value=approve] { background: #1b57c4; color: #fff }`;

interface Purchase {
  orderName: string;
  amount: string;
  currency: string;
  method: Method;
}

export function paymentPage({ orderName, amount, currency, method }: Purchase, offered: Method[]): string {
  const price = Number(amount).toLocaleString('ko-KR', { style: 'currency', currency });
  const choices = offered.map(
    (choice) =>
      `<label><input type="radio" name="method" value="${choice}"${choice === method ? ' checked' : ''}> ${both(METHOD_NAMES[choice], ENGLISH_NAMES[choice])}</label>`,
  );
  const fields = `<fieldset><legend>${both('결제 수단', 'Method')}</legend>${choices.join('\n')}</fieldset>`;
  const summary = `<p>${escapeHtml(orderName)}<br><strong>${escapeHtml(price)}</strong></p>`;
  return page('결제', 'Payment', summary + form(fields, both('결제하기', 'Pay')));
}

export function billingPage(): string {
  return page('카드 등록', 'Save a card', form('', both('테스트 카드 등록하기', 'Save a test card')));
}

export function refusalPage({ code, message }: TossError): string {
  return page('잘못된 요청', 'Bad request', `<p role="alert">${code}: ${escapeHtml(message)}</p>`);
}

/** It posts to its own address, which holds the shop's request. */
function form(fields: string, approval: string): string {
  return `<form method="post">${fields}
  <button name="outcome" value="approve">${approval}</button>
  <button name="outcome" value="reject">${both('카드사 거절', 'Have the issuer refuse')}</button>
  <button name="outcome" value="cancel">${both('취소', 'Cancel')}</button>
</form>`;
}

function page(korean: string, english: string, content: string): string {
  return `<!doctype html>
<html lang="ko">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${korean} · ${english}</title>
<style>${STYLE}</style>
<h1>${both(korean, english)}</h1>
<p>토스페이먼츠가 아닌 샌드박스입니다. 실제로 결제되지 않습니다.<br><span lang="en">This is the sandbox, not Toss. No money moves.</span></p>
${content}
</html>`;
}

function both(korean: string, english: string): string {
  return `${korean} <span lang="en">${english}</span>`;
}
