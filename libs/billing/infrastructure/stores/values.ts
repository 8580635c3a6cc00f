import { Temporal } from 'temporal-polyfill';
import { fold, isEmailAddress, isObject } from '#platform';
import { SetAside } from '../../domain/stores/notice.js';

export function unreadable(message: string): SetAside {
  return new SetAside('FAILED', 'UNREADABLE', message);
}

export function jsonObject(text: string): Record<string, unknown> {
  try {
    const parsed: unknown = JSON.parse(text.trim());
    if (isObject(parsed)) return parsed;
  } catch {
    // The parser's own message would quote the body.
  }
  throw unreadable('The body must be a well-formed JSON object.');
}

export function members(value: unknown): Record<string, unknown> {
  return isObject(value) ? value : {};
}

/** Null for what is absent or blank, or is no single value. */
export function textOf(value: unknown): string | null {
  const isSingle = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return (isSingle && fold(String(value))) || null;
}

export function idOf(value: unknown, field: string): string | null {
  const id = textOf(value);
  if (id === null || /^[^\p{Cc}\p{Cs}]{1,200}$/u.test(id)) return id;
  throw unreadable(`${field} must be at most 200 characters, without control characters.`);
}

export function emailOf(value: unknown): string | null {
  const email = textOf(value)?.toLowerCase();
  return email !== undefined && isEmailAddress(email) ? email : null;
}

/** A time without an offset is in the store's own `timeZone`. */
export function timeOf(value: unknown, field: string, timeZone: string): Date | null {
  const text = textOf(value);
  if (text === null) return null;
  try {
    const { epochMilliseconds } = /^\d{13}$/.test(text)
      ? { epochMilliseconds: Number(text) }
      : /:.*[Z+-]/i.test(text)
        ? Temporal.Instant.from(text)
        : Temporal.PlainDateTime.from(text).toZonedDateTime(timeZone);
    const time = new Date(epochMilliseconds);
    if (epochMilliseconds >= 0 && time.getUTCFullYear() < 3000) return time;
  } catch {
    // Refused below, with the field's name.
  }
  throw unreadable(`${field} must be an ISO 8601 time, such as 2027-03-01T00:00:00Z.`);
}

export function required<Value>(value: Value | null, field: string, expectation = 'given'): Value {
  if (value === null) throw unreadable(`${field} must be ${expectation}.`);
  return value;
}
