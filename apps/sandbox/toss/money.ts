import { TossError } from './toss-error.js';

function decimalPlaces(currency: string): number {
  return currency === 'USD' ? 2 : 0;
}

/** Shifts digits instead of multiplying, because 19.99 * 100 is not 1999. */
export function toMinorUnits(amount: number | string, currency: string): number {
  const places = decimalPlaces(currency);
  const [, whole, fraction = ''] = /^(\d{1,13})(?:\.(?=\d)(\d*?)0*)?$/.exec(String(amount)) ?? [];
  const fits = whole !== undefined && fraction.length <= places;
  const minorUnits = fits ? Number(whole + fraction.padEnd(places, '0')) : 0;
  if (minorUnits === 0) {
    throw new TossError(
      'INVALID_REQUEST',
      `${amount} is not a positive ${currency} amount with at most ${places} decimal places.`,
    );
  }
  return minorUnits;
}

export function toTossUnits(minorUnits: number, currency: string): number {
  return minorUnits / 10 ** decimalPlaces(currency);
}
