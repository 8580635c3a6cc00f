import type { Currency } from '#platform/domain';

export const LINE_KINDS = ['CHARGE', 'UNUSED_TIME', 'PRORATION', 'DISCOUNT'] as const;
export type LineKind = (typeof LINE_KINDS)[number];

/** One item of an order and of its invoice. */
export interface Line {
  kind: LineKind;
  description: string;
  /** Tax included; negative for a reduction. */
  amount: number;
}

/** A line that waits on a subscription for its next invoice. */
export interface CarriedLine extends Line {
  /** A proration has the id of its plan change's order. */
  id: string;
}

/** The least that the gateway takes. */
export const MINIMUM_CHARGE: Record<Currency, number> = { KRW: 100, USD: 1, JPY: 1 };

export function sumOf(items: readonly { amount: number }[]): number {
  return items.reduce((sum, { amount }) => sum + amount, 0);
}

export function sumOfKind(lines: readonly Line[], kind: LineKind): number {
  return Math.abs(sumOf(lines.filter((line) => line.kind === kind)));
}

/** How much a discount takes off `due`: never more than that, and all of it if the rest could not be charged. */
export function effectiveDiscount(wanted: number, due: number, currency: Currency): number {
  return wanted > 0 && due - wanted < MINIMUM_CHARGE[currency] ? due : wanted;
}

export function isChargeable(amount: number, currency: Currency): boolean {
  return amount === 0 || amount >= MINIMUM_CHARGE[currency];
}

export function areSame(one: readonly Line[], other: readonly Line[]): boolean {
  const text = (lines: readonly Line[]): string =>
    JSON.stringify(lines.map(({ kind, description, amount }) => [kind, description, amount]));
  return text(one) === text(other);
}
