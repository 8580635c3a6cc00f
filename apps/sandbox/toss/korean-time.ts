import { Temporal } from 'temporal-polyfill';

export type EpochMs = number;
export type Clock = () => EpochMs;

// Korea has no daylight saving, and a fixed offset spares the polyfill an Intl call per timestamp.
const KOREA = '+09:00';

function inKorea(time: EpochMs): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(KOREA);
}

export function after(time: EpochMs, duration: Temporal.DurationLike): EpochMs {
  return inKorea(time).add(duration).epochMilliseconds;
}

export function startOfNextMonth(time: EpochMs): EpochMs {
  return inKorea(time).with({ day: 1 }).add({ months: 1 }).startOfDay().epochMilliseconds;
}

export function wholeSecond(time: EpochMs): EpochMs {
  return inKorea(time).with({ millisecond: 0 }).epochMilliseconds;
}

export function formatWithOffset(time: EpochMs): string {
  return inKorea(time).toString({ smallestUnit: 'second', timeZoneName: 'never' });
}

/** The fraction loses its trailing zeros, so its length varies as it does in Toss's webhooks. */
export function formatWithoutOffset(time: EpochMs): string {
  return inKorea(time).toPlainDateTime().toString();
}

export function parseWithoutOffset(text: string): EpochMs {
  return Temporal.PlainDateTime.from(text).toZonedDateTime(KOREA).epochMilliseconds;
}
