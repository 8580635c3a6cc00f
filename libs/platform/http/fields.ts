import type { Type } from '@nestjs/common';
import { isEmail } from 'class-validator';
import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { Field, type FieldOptions } from './field.js';

/** Full-width characters become ordinary ones, and outer spaces go. */
export function fold(text: string): string {
  return text.normalize('NFKC').trim();
}

interface TextOptions extends FieldOptions {
  min?: number;
  max?: number;
  multiline?: boolean;
  tidy?: (text: string) => string;
  /** A pattern, and how to describe it to the caller. */
  shape?: [RegExp, string];
}

/** Control characters and lone surrogates are refused: PostgreSQL cannot store some, and headers none. */
export function Text(options: TextOptions = {}): PropertyDecorator {
  const {
    min = 1,
    max,
    multiline,
    shape,
    tidy = (text: string): string => text.normalize('NFC').trim(),
  } = options;
  const forbidden = multiline ? /\p{Cs}|[^\P{Cc}\t\n\r]/u : /[\p{Cs}\p{Cc}]/u;
  return Field(
    {
      schema: { type: String, ...(max !== undefined && { minLength: min, maxLength: max }) },
      expectation: `${shape?.[1] ?? 'text without control characters'} (${min === max ? min : `${min} to ${String(max)}`} characters)`,
      tidy,
      accepts: (value) =>
        typeof value === 'string' &&
        value.length >= min &&
        value.length <= (max ?? Infinity) &&
        !forbidden.test(value) &&
        (shape?.[0].test(value) ?? true),
    },
    options,
  );
}

/** An identifier that people type, such as a product code. It keeps its letter case but is compared without. */
export function Code(max: number, options: Omit<TextOptions, 'max' | 'shape'> = {}): PropertyDecorator {
  return Text({
    tidy: fold,
    ...options,
    max,
    shape: [/^[A-Za-z0-9][\w.-]*$/, 'letters, digits, dots, hyphens and underscores'],
  });
}

export function Reason(options: FieldOptions = {}): PropertyDecorator {
  return Text({ max: 500, multiline: true, description: 'Kept in the audit trail', ...options });
}

export function Int(options: FieldOptions & { min?: number; max?: number } = {}): PropertyDecorator {
  const { min = 0, max = Number.MAX_SAFE_INTEGER } = options;
  return Field(
    {
      schema: { type: 'integer', minimum: options.min, maximum: options.max },
      expectation: `a whole number from ${min} to ${max}`,
      tidy: (text) => (/^\d+$/.test(fold(text)) ? Number(fold(text)) : text),
      accepts: (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
    },
    options,
  );
}

export function Flag(options: FieldOptions = {}): PropertyDecorator {
  return Field(
    {
      schema: { type: Boolean },
      expectation: 'true or false',
      tidy: (text) => [true, false].find((flag) => String(flag) === fold(text).toLowerCase()) ?? text,
      accepts: (value) => typeof value === 'boolean',
    },
    options,
  );
}

export function OneOf(choices: readonly string[], options: FieldOptions = {}): PropertyDecorator {
  return Field(
    {
      schema: { type: String, enum: options.nullable ? [...choices, null] : choices },
      expectation: `one of ${choices.join(', ')}`,
      tidy: (text) => choices.find((choice) => choice.toUpperCase() === fold(text).toUpperCase()) ?? text,
      accepts: (value) => choices.includes(value as string),
    },
    options,
  );
}

/** Unquoted ASCII only: such an address means the same to every mail server and cannot break a header. */
export function isEmailAddress(text: string): boolean {
  return /^[!#-~]+$/.test(text) && isEmail(text);
}

export function isUuid(value: unknown): value is string {
  return typeof value === 'string' && z.regexes.guid.test(value);
}

export function Uuid(options: FieldOptions = {}): PropertyDecorator {
  const tidy = (text: string): string => fold(text).toLowerCase();
  return Field(
    { schema: { type: String, format: 'uuid' }, expectation: 'a UUID', tidy, accepts: isUuid },
    options,
  );
}

/** A time without an offset is refused: it could be meant in any zone. */
export function Instant(options: FieldOptions = {}): PropertyDecorator {
  return Field(
    {
      schema: { type: String, format: 'date-time' },
      expectation:
        'an ISO 8601 time with an offset between the years 1970 and 2999, such as 2027-03-01T00:00:00Z',
      tidy: (text) => {
        try {
          return new Date(Temporal.Instant.from(fold(text)).epochMilliseconds);
        } catch {
          return text;
        }
      },
      accepts: (value) => value instanceof Date && value.getTime() >= 0 && value.getUTCFullYear() < 3000,
    },
    options,
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function Json(options: FieldOptions = {}): PropertyDecorator {
  const schema = { type: Object, additionalProperties: true };
  return Field({ schema, expectation: 'an object', accepts: isObject }, options);
}

export type Attribute = string | number | boolean;

/** A flat object of named values. */
export function Attributes({
  most = 50,
  longest = 500,
  ...options
}: FieldOptions & { most?: number; longest?: number } = {}): PropertyDecorator {
  const isValue = (value: unknown): boolean =>
    typeof value === 'string'
      ? value.length <= longest && !/\p{Cs}|[^\P{Cc}\t\n\r]/u.test(value)
      : typeof value === 'boolean' || Number.isFinite(value);
  const additionalProperties = { oneOf: [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }] };
  return Field(
    {
      schema: { type: Object, additionalProperties },
      expectation: `an object of at most ${most} names (letters, digits, dots, hyphens and underscores), each with a number, true, false or text of at most ${longest} characters`,
      accepts: (value) =>
        isObject(value) &&
        Object.keys(value).length <= most &&
        Object.entries(value).every(
          ([name, held]) => /^[\p{L}\d][\p{L}\w.-]{0,63}$/u.test(name) && isValue(held),
        ),
    },
    options,
  );
}

export function Nested(type: Type<object>, options: FieldOptions = {}): PropertyDecorator {
  return Field({ schema: { type }, expectation: 'an object', accepts: isObject, nested: type }, options);
}
