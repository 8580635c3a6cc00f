import { JsonInput, MultiSelect, TagsInput } from '@mantine/core';
import { type ReactNode } from 'react';
import { type Field, type FieldOptions, type InputProps } from '../kit/field';
import { choice } from '../kit/inputs';
import type { Label } from '../words/labels';
import { t } from '../words/language';

/** For a filter that is either on or absent. */
export function only<Name extends Label>(name: Name): Field<Name> {
  return choice(name, ['true']);
}

export function words<Name extends Label>(name: Name, options: FieldOptions = {}): Field<Name> {
  const input = ({ value = [], onChange, wrapper }: InputProps): ReactNode => (
    <TagsInput
      {...wrapper}
      value={value as string[]}
      onChange={(list) => onChange(list.length === 0 && options.nullable ? undefined : list)}
    />
  );
  return { name, input, hint: t('Enter after each', '항목마다 Enter'), ...options };
}

export function several<Name extends Label>(
  name: Name,
  choices: string[],
  options: FieldOptions = {},
): Field<Name> {
  const input = ({ value = [], onChange, wrapper }: InputProps): ReactNode => (
    <MultiSelect {...wrapper} searchable data={choices} value={value as string[]} onChange={onChange} />
  );
  return { name, input, ...options };
}

/** Text that is no JSON goes to the server as it is, which refuses it by name. */
export function json<Name extends Label>(name: Name): Field<Name> {
  const parse = (typed: string): unknown => {
    try {
      return JSON.parse(typed || '{}');
    } catch {
      return typed;
    }
  };
  const input = ({ value = {}, onChange, wrapper }: InputProps): ReactNode => (
    <JsonInput
      {...wrapper}
      rows={2}
      defaultValue={JSON.stringify(value)}
      onChange={(typed) => onChange(parse(typed))}
    />
  );
  return { name, input, hint: t('JSON, such as {"maxCells": 500000}', 'JSON. 예: {"maxCells": 500000}') };
}
