const DECIMALS = { KRW: 0, USD: 2, JPY: 0 } as const;

export type Currency = keyof typeof DECIMALS;

export const CURRENCIES = Object.keys(DECIMALS) as Currency[];

/** Far below 2^53, so that sums of amounts stay exact. */
export const MAX_AMOUNT = 1_000_000_000_000;

/** Reads a decimal such as `19.99` without floating point. Null if it is no whole number of minor units. */
export function toMinorUnits(decimal: string | number, currency: Currency): number | null {
  const [, whole, fraction = ''] = /^(\d{1,13})(?:\.(\d+))?$/.exec(String(decimal)) ?? [];
  const decimals = DECIMALS[currency];
  if (whole === undefined || /[^0]/.test(fraction.slice(decimals))) return null;
  return Number(whole + fraction.slice(0, decimals).padEnd(decimals, '0'));
}

export function toMajorUnits(amount: number, currency: Currency): number {
  return amount / 10 ** DECIMALS[currency];
}

/** `amount` × `part` ÷ `whole`, a half rounded up. In big integers, since the product may pass 2^53. */
export function shareOf(amount: number, part: number, whole: number): number {
  return Number((2n * BigInt(amount) * BigInt(part) + BigInt(whole)) / (2n * BigInt(whole)));
}
