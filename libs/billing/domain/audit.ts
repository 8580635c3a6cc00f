import { holdsMoney, isSale, type OrderState, returnedOf, totalOf, wasPaid } from './orders/order-state.js';
import type { Order } from './orders/order.js';
import type { PaymentReport } from './orders/payment.js';

/** Two records that should agree and do not. */
export interface Difference {
  check: string;
  id: string;
  message: string;
}

export interface Findings {
  checked: Record<string, number>;
  differences: Difference[];
}

/** The sums of an invoice that was paid. */
export interface InvoiceSums {
  orderId: string;
  number: string;
  total: number;
  lines: number;
  credited: number;
}

/** False while a payment or refund is under way, when the gateway may rightly be ahead of us. */
export function isDecided({ state, refunds }: Order): boolean {
  return state.attempt === null && refunds.every(({ status }) => status !== 'PENDING');
}

/** `granted` is the licence of the order's live grant. */
export function grantFaults(order: Readonly<OrderState>, granted: string | undefined): string[] {
  const { status, licenseId } = order;
  if (!holdsMoney(order) || !isSale(order))
    return granted ? [`The order is ${status} and still grants licence ${granted}.`] : [];
  if (!granted) return [`The order is ${status} and grants no licence.`];
  return granted === licenseId
    ? []
    : [`The order names licence ${licenseId ?? 'none'} and grants ${granted}.`];
}

export function invoiceFaults(order: Readonly<OrderState>, invoices: InvoiceSums[]): string[] {
  const [status, amount] = [order.status, totalOf(order)];
  const returned = Math.min(returnedOf(order), amount);
  const due = wasPaid(order) && amount > 0 ? 1 : 0;
  if (invoices.length !== due)
    return [`The order is ${status} and has ${invoices.length} live invoices, not ${due}.`];

  return invoices.flatMap(({ number, total, lines, credited }) =>
    [
      total !== amount && `${number} is for ${total} and the order for ${amount}.`,
      lines !== total && `The lines of ${number} sum to ${lines}, not ${total}.`,
      credited !== returned &&
        `The credit notes of ${number} sum to ${credited}, and ${returned} was refunded.`,
    ].filter((fault) => fault !== false),
  );
}

/** A null `report` means that the gateway knows no such payment. */
export function gatewayDifference(
  order: Readonly<OrderState>,
  report: PaymentReport | null,
): Difference | null {
  const { id, status, currency } = order;
  const ours = wasPaid(order) && order.channel !== 'BANK_TRANSFER' ? order.amount - order.refundedAmount : 0;
  if (report?.orderId !== id) {
    const message = `The order is ${status} and Toss knows no payment for it.`;
    return ours > 0 ? { check: 'toss-payment', id, message } : null;
  }
  const theirs = balanceOf(report);
  if (theirs === ours && (ours === 0 || report.total?.currency === currency)) return null;
  const held =
    theirs === null ? 'an amount that cannot be booked' : `${theirs} ${report.total?.currency ?? currency}`;
  return {
    check: 'toss-balance',
    id,
    message: `The order is ${status} and holds ${ours} ${currency}; Toss holds ${held}.`,
  };
}

function balanceOf({ stage, total, refunds }: PaymentReport): number | null {
  if (stage !== 'APPROVED') return 0;
  const paidOut = refunds.filter(({ status }) => status === 'DONE');
  return total && paidOut.reduce((left, { amount }) => left - amount, total.amount);
}
