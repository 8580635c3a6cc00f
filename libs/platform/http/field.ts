/**
 * One decorator per field reads it, checks it and describes it in OpenAPI, so that the three cannot
 * drift. Views use the same decorators, to say what an answer holds.
 */
import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { ValidateBy, ValidateIf } from 'class-validator';

export interface FieldOptions {
  /** May be left out. Null and blank text count as left out, unless the field is nullable or exact. */
  optional?: boolean;
  /** With `optional`: null and blank are errors, because leaving the field out means something else. */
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
  nested?: Type<object>;
}

export interface FieldDefinition {
  kind: FieldKind;
  options: FieldOptions;
}

const FIELDS = 'bulc:fields';

/** Those of its base classes included. */
export function fieldsOf(prototype: unknown): ReadonlyMap<string, FieldDefinition> {
  return (
    (Reflect.getMetadata(FIELDS, prototype as object) as Map<string, FieldDefinition> | undefined) ??
    new Map()
  );
}

export function Field(kind: FieldKind, options: FieldOptions = {}): PropertyDecorator {
  const { optional = false, nullable, list, description, example } = options;
  const { min = 0, max = Infinity } = typeof list === 'object' ? list : {};
  const accepts = (value: unknown): boolean =>
    list
      ? Array.isArray(value) && value.length >= min && value.length <= max && value.every(kind.accepts)
      : kind.accepts(value);
  const expectation = list ? `a list of ${min} to ${max} items, each ${kind.expectation}` : kind.expectation;

  const register: PropertyDecorator = (prototype, name) => {
    Reflect.defineMetadata(
      FIELDS,
      new Map(fieldsOf(prototype)).set(String(name), { kind, options }),
      prototype,
    );
  };
  const listSchema = {
    ...(list && { isArray: true }),
    ...(typeof list === 'object' && { minItems: min, maxItems: max }),
  };
  return applyDecorators(
    register,
    ApiProperty({ ...kind.schema, ...listSchema, required: !optional, nullable, description, example }),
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

export function tidied({ kind, options }: FieldDefinition, value: unknown): unknown {
  const blank = value === null || (typeof value === 'string' && value.trim() === '');
  if (blank && options.nullable) return null;
  if (blank && options.optional && !options.exact) return undefined;
  const tidy = (item: unknown): unknown => (typeof item === 'string' && kind.tidy ? kind.tidy(item) : item);
  return Array.isArray(value) ? value.map(tidy) : tidy(value);
}

/** A base class with the fields of `type`, all of which may be left out. */
export function EditOf<Request extends object>(type: Type<Request>): Type<Partial<Request>> {
  @ApiSchema({ name: `${type.name}Edit` })
  class Edit {}
  for (const [name, { kind, options }] of fieldsOf(type.prototype)) {
    Field(kind, { ...options, optional: true, exact: !options.optional })(Edit.prototype, name);
  }
  return Edit;
}

/** Keeps only the fields that `view` declares: nothing leaves the server that OpenAPI does not list. */
export function project(view: Type<object>, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => project(view, item));
  const shown: Record<string, unknown> = {};
  for (const [name, { kind }] of fieldsOf(view.prototype)) {
    const content = (value as Record<string, unknown>)[name];
    shown[name] = kind.nested ? project(kind.nested, content) : content;
  }
  return shown;
}
