import { type Html, html, type PageContent } from '#platform';
import { type Language, moneyIn, timeIn } from '#platform/domain';
import type { Standing } from '../../application/payment-links/link-standings.js';
import { bankNameOf } from '../../infrastructure/toss/toss-banks.js';
import { TEXTS } from './texts.js';

type Row = [label: string, value: string | false | null | undefined];

/** The page for any stage. `action` is how to pay, and shows only while the invoice is due. */
export function standingPage(
  standing: Standing,
  language: Language,
  address: string,
  action: Html,
): PageContent {
  const { stage, invoice } = standing;
  const texts = TEXTS[language];
  const [title, notice] = texts.stages[stage];
  const rows = facts(standing, language).map(
    ([label, value]) =>
      value &&
      html`<div>
        <dt>${label}</dt>
        <dd>${value}</dd>
      </div>`,
  );
  const isWaiting = stage === 'UNKNOWN' || stage === 'AWAITING_DEPOSIT' || stage === 'OTHER_PAYMENT';
  const body = html`<p role="status">
      ${stage === 'DUE' && invoice.status === 'UNCOLLECTIBLE' ? texts.ended : notice}
    </p>
    <dl>${rows}</dl>
    ${stage === 'DUE' && action}
    ${isWaiting && html`<a class="button" href="${address}&lang=${language}">${texts.reload}</a>`}`;
  return { title, body, address };
}

/** A form, since mail scanners follow links. */
export function beginForm({ order }: Standing, language: Language, address: string): Html {
  const texts = TEXTS[language];
  return html`${!order && html`<p>${texts.balanceFirst}</p>`}
    <form method="post" action="${address}&lang=${language}">
      <button class="primary">${texts.pay}</button>
    </form>`;
}

/** Nothing about the buyer: a link may be passed on to whoever pays. */
function facts({ stage, invoice, order, deadline }: Standing, language: Language): Row[] {
  const texts = TEXTS[language];
  const money = (amount: number): string => moneyIn(language, amount, invoice.currency);
  const time = (date: Date): string => timeIn(language, date, invoice.timeZone);
  const heading: Row[] = [
    [texts.seller, invoice.seller.name],
    [texts.number, invoice.number],
  ];
  if (stage !== 'DUE' && stage !== 'AWAITING_DEPOSIT' && stage !== 'PAID') return heading;

  const { lines, total, credit } = order
    ? { lines: order.lines, total: order.amount + order.creditApplied, credit: order.creditApplied }
    : invoice;
  const account = stage === 'AWAITING_DEPOSIT' ? order?.payment?.virtualAccount : undefined;
  const until = stage === 'DUE' ? deadline : account && new Date(account.dueDate);
  return [
    ...heading,
    ...lines.map(({ description, amount }): Row => [description, money(amount)]),
    [texts.credit, credit > 0 && money(-credit)],
    [stage === 'PAID' ? texts.paid : texts.due, money(total - credit)],
    [texts.bank, account && bankNameOf(account.bankCode)[language]],
    [texts.account, account?.accountNumber],
    [texts.deadline, until && time(until)],
  ];
}
