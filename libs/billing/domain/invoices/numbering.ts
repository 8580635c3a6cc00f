import { Temporal } from 'temporal-polyfill';

export type DocumentPrefix = 'INV' | 'CN';

/** Each kind of document is counted from one in every calendar year, as in `INV-2027`. */
export function seriesOf(prefix: DocumentPrefix, at: Date, timeZone: string): string {
  const { year } = Temporal.Instant.fromEpochMilliseconds(at.getTime()).toZonedDateTimeISO(timeZone);
  return `${prefix}-${year}`;
}

export function documentNumber(series: string, position: number): string {
  return `${series}-${String(position).padStart(6, '0')}`;
}
