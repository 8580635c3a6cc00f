import { Temporal } from 'temporal-polyfill';
import { toMajorUnits } from '#platform/domain';
import { type CreditAmounts, type InvoiceWithNotes, sumOfNotes } from '../../domain/invoices/credit-note.js';
import {
  amountOwed,
  type InvoiceStatus,
  type Party,
  type Seller,
  supplyAmount,
} from '../../domain/invoices/invoice.js';
import type { LineKind } from '../../domain/lines.js';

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
  /** Null unless a bank transfer is awaited. */
  payTo: Rows | null;
  notices: string[];
}

const STATUSES: Record<InvoiceStatus, string> = {
  OPEN: '결제 대기 Open',
  UNCOLLECTIBLE: '회수 불가 Uncollectible',
  PAID: '결제 완료 Paid',
  VOID: '무효 Void',
  REFUNDED: '환불 완료 Refunded',
};

const LINE_LABELS: Record<LineKind, string> = {
  CHARGE: '',
  DISCOUNT: '할인 Discount: ',
  UNUSED_TIME: '미사용 기간 Unused time: ',
  PRORATION: '요금제 변경 차액 Plan change: ',
};

export function invoiceWording(invoice: InvoiceWithNotes): InvoiceWording {
  const { currency, timeZone, periodStart, periodEnd, creditNotes, status, paidAt, orderId, credit } =
    invoice;
  const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'code' });
  const money = (amount: number): string => format.format(toMajorUnits(amount, currency));
  const split = (note: CreditAmounts): string[] => [supplyAmount(note), note.vat, note.total].map(money);
  const time = (date: Date): string => localTime(date, timeZone);

  return {
    title: '청구서 Invoice',
    facts: present([
      ['번호 Number', invoice.number],
      ['상태 Status', STATUSES[invoice.status]],
      ['발행일 Issued', time(invoice.createdAt)],
      ['납부 기한 Due', time(invoice.dueAt)],
      ['결제일 Paid', paidAt && (status === 'VOID' ? '입금 취소 Deposit reversed' : time(paidAt))],
      [
        '이용 기간 Period',
        periodStart && `${time(periodStart)} – ${periodEnd ? time(periodEnd) : '무기한 No end'}`,
      ],
      ['주문 번호 Order', orderId],
    ]),
    seller: [['공급자 Seller', ''], ...details(invoice.seller)],
    buyer: [['공급받는 자 Buyer', ''], ...details(invoice.buyer)],
    lines: [
      ['품목 Description', '금액 Amount'],
      ...invoice.lines.map(({ kind, description, amount }) => [
        LINE_LABELS[kind] + description,
        money(amount),
      ]),
    ],
    totals: present([
      ['공급가액 Amount before VAT', money(supplyAmount(invoice))],
      [`부가세 VAT (${invoice.vatRate}%)`, money(invoice.vat)],
      ['합계 Total', money(invoice.total)],
      ['크레딧 사용 Paid from credit', credit > 0 ? money(-credit) : null],
      ['결제 금액 Paid in money', credit > 0 && paidAt ? money(invoice.total - credit) : null],
      ['납부할 금액 Amount due', amountOwed(invoice) > 0 ? money(amountOwed(invoice)) : null],
    ]),
    payTo:
      status === 'OPEN' && invoice.payTo.length > 0
        ? [
            ['입금 계좌 Pay to', ''],
            ...invoice.payTo.map(({ bankName, accountNumber, holderName, instructions }) => [
              bankName,
              [accountNumber, holderName, instructions].filter(Boolean).join(' · '),
            ]),
          ]
        : null,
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
  return present(Object.entries(labelled));
}

function present(rows: [string, string | null | undefined][]): Rows {
  return rows.flatMap(([label, value]) => (value ? [[label, value]] : []));
}

function localTime(date: Date, timeZone: string): string {
  const local = Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(timeZone);
  return local.toPlainDateTime().toString({ smallestUnit: 'minute' }).replace('T', ' ');
}
