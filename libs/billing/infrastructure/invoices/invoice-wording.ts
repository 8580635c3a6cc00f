import { Temporal } from 'temporal-polyfill';
import { toMajorUnits } from '#platform/domain';
import { type CreditAmounts, type InvoiceWithNotes, sumOfNotes } from '../../domain/invoices/credit-note.js';
import { type InvoiceStatus, type Party, type Seller, supplyAmount } from '../../domain/invoices/invoice.js';

type Rows = string[][];

/** Every word and figure that is printed. A table's first row is its heading, but for `facts` and `totals`. */
export interface InvoiceWording {
  title: string;
  facts: Rows;
  seller: Rows;
  buyer: Rows;
  lines: Rows;
  totals: Rows;
  /** Null if nothing was refunded. */
  creditNotes: Rows | null;
  notices: string[];
}

const STATUSES: Record<InvoiceStatus, string> = {
  PAID: '결제 완료 Paid',
  VOID: '무효 Void',
  REFUNDED: '환불 완료 Refunded',
};

export function invoiceWording(invoice: InvoiceWithNotes): InvoiceWording {
  const { currency, timeZone, periodStart, periodEnd, creditNotes } = invoice;
  const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'code' });
  const money = (amount: number): string => format.format(toMajorUnits(amount, currency));
  const split = (note: CreditAmounts): string[] => [supplyAmount(note), note.vat, note.total].map(money);
  const time = (date: Date): string => localTime(date, timeZone);

  return {
    title: '청구서 Invoice',
    facts: [
      ['번호 Number', invoice.number],
      ['상태 Status', STATUSES[invoice.status]],
      ['발행일 Issued', time(invoice.createdAt)],
      ['납부 기한 Due', time(invoice.dueAt)],
      ['결제일 Paid', invoice.status === 'VOID' ? '입금 취소 Deposit reversed' : time(invoice.paidAt)],
      ['이용 기간 Period', `${time(periodStart)} – ${periodEnd ? time(periodEnd) : '무기한 No end'}`],
      ['주문 번호 Order', invoice.orderId],
    ],
    seller: [['공급자 Seller', ''], ...details(invoice.seller)],
    buyer: [['공급받는 자 Buyer', ''], ...details(invoice.buyer)],
    lines: [
      ['품목 Description', '금액 Amount'],
      ...invoice.lines.map(({ description, amount }) => [description, money(amount)]),
    ],
    totals: [
      ['공급가액 Amount before VAT', money(supplyAmount(invoice))],
      [`부가세 VAT (${invoice.vatRate}%)`, money(invoice.vat)],
      ['합계 Total', money(invoice.total)],
    ],
    creditNotes:
      creditNotes.length === 0
        ? null
        : [
            [
              '환불 전표 Credit note',
              '발행일 Issued',
              '공급가액 Before VAT',
              '부가세 VAT',
              '환불액 Refunded',
            ],
            ...creditNotes.map((note) => [note.number, time(note.issuedAt), ...split(note)]),
            ['환불 합계 Total refunded', '', ...split(sumOfNotes(creditNotes))],
          ],
    notices: [
      '이 문서는 전자세금계산서가 아닙니다. This document is not a Korean electronic tax invoice.',
      `시간대 Time zone: ${timeZone}`,
    ],
  };
}

function details({ name, businessNumber, address, email }: Party & Partial<Seller>): Rows {
  const labelled = {
    '이름 Name': name ?? '–',
    '사업자등록번호 Business no.': businessNumber,
    '주소 Address': address,
    '이메일 E-mail': email,
  };
  return Object.entries(labelled).flatMap(([label, value]) => (value ? [[label, value]] : []));
}

function localTime(date: Date, timeZone: string): string {
  const local = Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(timeZone);
  return local.toPlainDateTime().toString({ smallestUnit: 'minute' }).replace('T', ' ');
}
