import type { ReactNode } from 'react';
import { type Label, LABELS } from '../words/labels';

/** By field name, each as the API takes it. A blank one is undefined. */
export type Values = Record<string, unknown>;

export interface InputProps {
  value: unknown;
  values: Values;
  onChange: (value: unknown) => void;
  /** What a choice calls having none. */
  blank?: string;
  /** Goes on to the Mantine input. */
  wrapper: { label: string; description?: string; required?: boolean; error?: string };
}

export interface FieldOptions {
  label?: string;
  hint?: string;
  blank?: string;
  required?: boolean;
  /** Blank is sent as null, which clears the value or means "no limit". Otherwise it is left out. */
  nullable?: boolean;
  /** Whether it is shown and sent, given the form's other values. */
  when?: (values: Values) => boolean;
  /** Takes a whole line in a form of two columns. */
  isWide?: boolean;
}

export interface Field<Name extends Label = Label> extends FieldOptions {
  /** With dots for a nested one. */
  name: Name;
  input: (props: InputProps) => ReactNode;
  isChoice?: boolean;
}

/** The fields that a request body has, or has a part for. TypeScript first tries a bound function's as unknown. */
export type FieldOf<Body> = Field<
  unknown extends Body ? Label : Extract<Label, keyof Body | `${keyof Body & string}.${string}`>
>;

export function valuesOf(fields: Field[], record: object): Values {
  const read = (path: string): unknown =>
    path.split('.').reduce<unknown>((part, key) => (part as Values | undefined)?.[key], record);
  return Object.fromEntries(fields.map(({ name }) => [name, read(name) ?? undefined]));
}

export function shownOf(fields: Field[], values: Values): Field[] {
  return fields.filter(({ when }) => when?.(values) ?? true);
}

export function bodyOf(fields: Field[], values: Values): Values {
  const body: Values = {};
  for (const { name, nullable } of shownOf(fields, values)) {
    const path = name.split('.');
    const value = values[name] ?? (nullable ? null : undefined);
    // A blank one makes only its outermost part, which clears what was there and stores no empty records.
    const parents = path.slice(0, value === undefined ? Math.min(1, path.length - 1) : -1);
    const parent = parents.reduce((part, key) => (part[key] ??= {}) as Values, body);
    if (value !== undefined) parent[path.at(-1) ?? name] = value;
  }
  return body;
}

interface Props {
  field: Field;
  values: Values;
  error?: string;
  onChange: (value: unknown) => void;
}

export function FieldInput({ field, values, error, onChange }: Props): ReactNode {
  const { name, label = LABELS[name], hint: description, required, blank } = field;
  return field.input({
    value: values[name],
    values,
    onChange,
    blank,
    wrapper: { label, description, required, error },
  });
}
