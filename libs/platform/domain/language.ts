import { type Currency, toMajorUnits } from './money.js';

export const LANGUAGES = ['ko', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Making a format costs far more than using it. */
const moneyFormats = new Map<string, Intl.NumberFormat>();
const timeFormats = new Map<string, Intl.DateTimeFormat>();

export function moneyIn(language: Language, amount: number, currency: Currency): string {
  const key = `${language} ${currency}`;
  const format = moneyFormats.get(key) ?? new Intl.NumberFormat(language, { style: 'currency', currency });
  moneyFormats.set(key, format);
  return format.format(toMajorUnits(amount, currency));
}

/** It names the zone, since the reader may live in another. */
export function timeIn(language: Language, date: Date, timeZone: string): string {
  const key = `${language} ${timeZone}`;
  const format =
    timeFormats.get(key) ??
    new Intl.DateTimeFormat(language, {
      ...{ year: 'numeric', month: 'long', day: 'numeric' },
      ...{ hour: '2-digit', minute: '2-digit', hourCycle: 'h23', timeZone, timeZoneName: 'short' },
    });
  timeFormats.set(key, format);
  return format.format(date);
}
