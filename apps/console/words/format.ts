import type * as api from '#api';
import { locale, t } from './language';

export type Currency = api.OrderView['currency'];

export const CURRENCIES: Currency[] = ['KRW', 'USD', 'JPY'];

const DECIMALS: Record<Currency, number> = { KRW: 0, USD: 2, JPY: 0 };

export function decimalsOf(currency: Currency): number {
  return DECIMALS[currency];
}

/** `amount` is in minor units. */
export function money(amount: number, currency: Currency, options: Intl.NumberFormatOptions = {}): string {
  return (amount / 10 ** decimalsOf(currency)).toLocaleString(locale, {
    style: 'currency',
    currency,
    ...options,
  });
}

export function count(value: number): string {
  return value.toLocaleString(locale);
}

export function date(time: string): string {
  return new Date(time).toLocaleDateString(locale, { dateStyle: 'medium' });
}

/** What ends at midnight is last valid on the day before. */
export function lastDay(end: string): string {
  return date(new Date(Date.parse(end) - 1).toISOString());
}

export function dateTime(time: string): string {
  return new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });
}

/** From `2027-03`. */
export function month(text: string): string {
  return new Date(`${text}-01`).toLocaleDateString(locale, {
    year: 'numeric',
    month: 'short',
    timeZone: 'UTC',
  });
}

const UNITS = {
  DAY: [t('Daily', '매일'), t('days', '일')],
  WEEK: [t('Weekly', '매주'), t('weeks', '주')],
  MONTH: [t('Monthly', '월간'), t('months', '개월')],
  YEAR: [t('Yearly', '연간'), t('years', '년')],
} as const;

export function interval(given: api.IntervalDto | null): string {
  if (!given) return t('One payment', '1회 결제');
  const [every, units] = UNITS[given.unit];
  return given.count === 1 ? every : t(`Every ${given.count} ${units}`, `${given.count}${units}마다`);
}
