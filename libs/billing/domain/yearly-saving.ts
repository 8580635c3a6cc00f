import { bandsOf, type SeatBand } from './makeup.js';
import { type Interval, isSameInterval } from './subscriptions/interval.js';

interface Rate {
  id: string;
  amount: number;
  seatBands: SeatBand[];
  interval: Interval | null;
}

/** For one seat. */
export interface YearlySaving {
  amount: number;
  /** Rounded down, so that a page never promises more than is saved. */
  percent: number;
  monthlyPriceId: string;
}

/** Against twelve months at the cheapest monthly one of `alternatives`. Null unless `price` is yearly and saves. */
export function yearlySavingOf(price: Rate, alternatives: Rate[]): YearlySaving | null {
  if (!isSameInterval(price.interval, { unit: 'YEAR', count: 1 })) return null;
  const [least] = alternatives
    .filter(({ interval }) => isSameInterval(interval, { unit: 'MONTH', count: 1 }))
    .flatMap((monthly) => compared(price, monthly) ?? [])
    .sort((a, b) => a.amount - b.amount);
  return least && least.amount > 0 ? least : null;
}

/** At the fewest seats that both sell. */
function compared(yearly: Rate, monthly: Rate): YearlySaving | undefined {
  const both = [bandsOf(yearly), bandsOf(monthly)];
  const seats = Math.max(...both.map(([first]) => first?.minSeats ?? 1));
  const [year, month] = both.map(
    (bands) => bands.find(({ maxSeats }) => seats <= (maxSeats ?? Infinity))?.unitAmount,
  );
  if (year === undefined || month === undefined) return undefined;
  const amount = 12 * month - year;
  return { amount, percent: Math.floor((100 * amount) / (12 * month)), monthlyPriceId: monthly.id };
}
