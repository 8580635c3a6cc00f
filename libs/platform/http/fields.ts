/**
 * One decorator per field both checks it and describes it in OpenAPI, so that the two cannot drift.
 * Views use the same decorators, for the description alone.
 */
import { applyDecorators, type Type as Class } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions } from '@nestjs/swagger';
import { Expose, Transform, Type } from 'class-transformer';
import { ValidateBy, ValidateIf, ValidateNested } from 'class-validator';
import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { Shown } from './view-shapes.js';

export interface FieldOptions {
  /** May be left out. Null and blank text count as left out, unless the field is also nullable. */
  optional?: boolean;
  /** With `optional`: null and blank are errors, because leaving the field out means something drastic. */
  exact?: boolean;
  nullable?: boolean;
  list?: boolean | { min?: number; max: number };
  description?: string;
  example?: unknown;
}

export interface FieldKind {
  schema: object;
  /** Completes "<field> must be …". */
  expectation: string;
  accepts: (value: unknown) => boolean;
  /** Turns what people type into the canonical form. */
  tidy?: (text: string) => unknown;
}

export function Field(kind: FieldKind, options: FieldOptions = {}): PropertyDecorator {
  const { optional = false, nullable, list, description, example } = options;
  const { min = 0, max = Infinity } = typeof list === 'object' ? list : {};
  const tidy = (value: unknown): unknown =>
    typeof value === 'string' && kind.tidy ? kind.tidy(value) : value;
  const accepts = (value: unknown): boolean =>
    list
      ? Array.isArray(value) && value.length >= min && value.length <= max && value.every(kind.accepts)
      : kind.accepts(value);
  const expectation = list ? `a list of ${min} to ${max} items, each ${kind.expectation}` : kind.expectation;

  return applyDecorators(
    ApiProperty({
      ...kind.schema,
      ...(list && { isArray: true }),
      ...(typeof list === 'object' && { minItems: min, maxItems: max }),
      required: !optional,
      nullable,
      description,
      example,
    }),
    Shown(),
    Expose(),
    Transform(({ value }: { value: unknown }) => {
      const blank = value === null || (typeof value === 'string' && value.trim() === '');
      if (blank && nullable) return null;
      if (blank && optional && !options.exact) return undefined;
      return Array.isArray(value) ? value.map(tidy) : tidy(value);
    }),
    ValidateIf((_object, value) => !(optional && value === undefined) && !(nullable && value === null)),
    ValidateBy({
      name: 'field',
      validator: {
        validate: accepts,
        defaultMessage: (args) =>
          args?.value === undefined ? `is required and must be ${expectation}` : `must be ${expectation}`,
      },
    }),
  );
}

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
export function Code(max: number, options: FieldOptions = {}): PropertyDecorator {
  return Text({
    ...options,
    max,
    tidy: fold,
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
  const words: Record<string, boolean> = { true: true, false: false };
  return Field(
    {
      schema: { type: Boolean },
      expectation: 'true or false',
      tidy: (text) => words[fold(text).toLowerCase()] ?? text,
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

/** Refuses a field that this server cannot honour, where dropping it silently would mislead. */
export function NotOffered(feature: string): PropertyDecorator {
  const isEmpty = (value: unknown): boolean => !value || (Array.isArray(value) && value.length === 0);
  return applyDecorators(
    Expose(),
    Transform(({ value }: { value: unknown }) => (isEmpty(value) ? undefined : value)),
    ValidateBy({
      name: 'field',
      validator: {
        validate: isEmpty,
        defaultMessage: () => `must be left out: this server has no ${feature}`,
      },
    }),
  );
}

export function Nested(type: Class<object>, options: FieldOptions = {}): PropertyDecorator {
  return applyDecorators(
    Field({ schema: { type }, expectation: 'an object', accepts: isObject }, options),
    Shown(type),
    Type(() => type),
    ValidateNested(),
  );
}
