import { Checkbox, FileInput, NativeSelect, Textarea, TextInput, type TextInputProps } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { queryOf } from '../data/queries';
import { type Currency, decimalsOf } from '../words/format';
import type { Label } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';
import type { Field, FieldOptions, InputProps } from './field';

export interface Option {
  value: string;
  label: string;
}

type Attributes = Pick<
  TextInputProps,
  'type' | 'placeholder' | 'autoComplete' | 'inputMode' | 'minLength' | 'maxLength'
>;

export const REQUIRED = { required: true };
export const NULLABLE = { nullable: true };

export function text<Name extends Label>(
  name: Name,
  options: FieldOptions = {},
  attributes: Attributes = {},
): Field<Name> {
  const input = ({ value = '', onChange, wrapper }: InputProps): ReactNode => (
    <TextInput
      {...wrapper}
      {...attributes}
      value={value as string}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
  return { name, input, ...options };
}

export function paragraph<Name extends Label>(name: Name, options: FieldOptions = {}): Field<Name> {
  const input = ({ value = '', onChange, wrapper }: InputProps): ReactNode => (
    <Textarea
      {...wrapper}
      rows={2}
      resize="vertical"
      value={value as string}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
  return { name, input, ...options };
}

/** Not `type="email"`: the server accepts full-width characters, which a browser would refuse. */
export const EMAIL = text('email', REQUIRED, { inputMode: 'email', autoComplete: 'email' });
export const PASSWORD = text('password', REQUIRED, { type: 'password', autoComplete: 'current-password' });
export const OTP = text('otp', REQUIRED, { autoComplete: 'one-time-code' });
export const MAILED_CODE = text(
  'code',
  { ...REQUIRED, label: t('Code from the mail', '메일로 받은 코드') },
  { inputMode: 'numeric', autoComplete: 'one-time-code' },
);
export const REASON = text('reason', REQUIRED, { maxLength: 500 });

export function newPassword<Name extends Label>(name: Name): Field<Name> {
  const hint = t('At least 8 characters', '8자 이상');
  return text(name, { ...REQUIRED, hint }, { type: 'password', autoComplete: 'new-password', minLength: 8 });
}

export function flag<Name extends Label>(name: Name, options: FieldOptions = {}): Field<Name> {
  const input = ({ value, onChange, wrapper }: InputProps): ReactNode => (
    <Checkbox {...wrapper} checked={value === true} onChange={({ target }) => onChange(target.checked)} />
  );
  return { name, input, ...options };
}

function Choice({
  value = '',
  onChange,
  wrapper,
  blank = '',
  options,
}: InputProps & { options: Option[] }): ReactNode {
  const data = wrapper.required && value !== '' ? options : [{ value: '', label: blank }, ...options];
  return (
    <NativeSelect
      {...wrapper}
      data={data}
      value={value as string}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
}

export function choice<Name extends Label>(
  name: Name,
  choices: readonly (string | Option)[],
  options: FieldOptions = {},
): Field<Name> {
  const all = choices.map((one) => (typeof one === 'string' ? { value: one, label: term(one) } : one));
  return { name, input: (props) => <Choice {...props} options={all} />, isChoice: true, ...options };
}

function LoadedChoice({ load, ...props }: InputProps & { load: () => Promise<Option[]> }): ReactNode {
  const { data = [], error } = useQuery(queryOf(load));
  return (
    <Choice
      {...props}
      wrapper={{ ...props.wrapper, error: props.wrapper.error ?? error?.message }}
      options={data}
    />
  );
}

/** `load` must be the same function on every render. */
export function loadedChoice<Name extends Label>(
  name: Name,
  load: () => Promise<Option[]>,
  options: FieldOptions = {},
): Field<Name> {
  return { name, input: (props) => <LoadedChoice {...props} load={load} />, isChoice: true, ...options };
}

/** Holds what was typed, and passes it on times 10 to the `scale`, so an amount becomes minor units. */
export function Numeric({
  value,
  onChange,
  wrapper,
  scale = 0,
  decimals = scale,
  unit,
}: Omit<InputProps, 'values'> & { scale?: number; decimals?: number; unit?: string }): ReactNode {
  const [typed, setTyped] = useState(typeof value === 'number' ? String(value / 10 ** scale) : '');
  // A comma counts only between thousands: "19,99" must not become 1999.
  const pattern = `(\\d+|\\d{1,3}(,\\d{3})+)${decimals > 0 ? `(\\.\\d{1,${decimals}})?` : ''}`;
  const change = (raw: string): void => {
    const next = raw.normalize('NFKC').trim();
    setTyped(next);
    onChange(
      new RegExp(`^${pattern}$`).test(next) ? Number(`${next.replaceAll(',', '')}e${scale}`) : undefined,
    );
  };
  return (
    <TextInput
      {...wrapper}
      inputMode={decimals > 0 ? 'decimal' : 'numeric'}
      pattern={pattern}
      rightSection={unit}
      rightSectionWidth={52}
      value={typed}
      onChange={({ target }) => change(target.value)}
    />
  );
}

export function number<Name extends Label>(
  name: Name,
  options: FieldOptions = {},
  decimals = 0,
): Field<Name> {
  return { name, input: (props) => <Numeric {...props} decimals={decimals} />, ...options };
}

/** In `currency`, or else in the one chosen in the same form. */
export function amount<Name extends Label>(
  name: Name,
  currency?: Currency,
  options: FieldOptions = {},
): Field<Name> {
  const input = (props: InputProps): ReactNode => {
    const unit = currency ?? (props.values.currency as Currency | undefined) ?? 'KRW';
    return <Numeric key={unit} {...props} scale={decimalsOf(unit)} unit={unit} />;
  };
  return { name, input, ...options };
}

function wallClock(value: unknown): string {
  const time = new Date(value as string);
  // Swedish is a locale that writes ISO dates.
  return Number.isNaN(time.getTime()) ? '' : time.toLocaleString('sv').replace(' ', 'T').slice(0, 16);
}

function Moment({ value, onChange, wrapper }: InputProps): ReactNode {
  // A half-typed time has no value, yet must stay on show.
  const [typed, setTyped] = useState({ value, text: wallClock(value) });
  const change = ({ value: text, validity }: HTMLInputElement): void => {
    const next = text && validity.valid ? new Date(text).toISOString() : undefined;
    setTyped({ value: next, text });
    onChange(next);
  };
  return (
    <TextInput
      {...wrapper}
      type="datetime-local"
      min="1900-01-01T00:00"
      max="9999-12-31T23:59"
      value={typed.value === value ? typed.text : wallClock(value)}
      onChange={({ target }) => change(target)}
    />
  );
}

/** In the browser's time zone. */
export function moment<Name extends Label>(name: Name, options: FieldOptions = {}): Field<Name> {
  return { name, input: (props) => <Moment {...props} />, ...options };
}

export function file(accept: string, options: FieldOptions = {}): Field<'file'> {
  const input = ({ value = null, onChange, wrapper }: InputProps): ReactNode => (
    <FileInput
      {...wrapper}
      accept={accept}
      placeholder={t('Choose a file', '파일 선택')}
      value={value as File | null}
      onChange={(chosen) => onChange(chosen ?? undefined)}
    />
  );
  return { name: 'file', input, ...options };
}
