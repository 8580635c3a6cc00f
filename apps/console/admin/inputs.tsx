import {
  Button,
  CloseButton,
  Fieldset,
  Group,
  JsonInput,
  MultiSelect,
  NativeSelect,
  Select,
  SimpleGrid,
  Stack,
  TagsInput,
  Text,
} from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import * as api from '#api';
import { queryOf } from '../data/queries';
import {
  bodyOf,
  type Field,
  FieldInput,
  type FieldOptions,
  type InputProps,
  shownOf,
  type Values,
  valuesOf,
} from '../kit/field';
import { choice, loadedChoice, moment, Numeric, type Option, REQUIRED, text } from '../kit/inputs';
import { CURRENCIES } from '../words/format';
import type { Label } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';

export const ALL = { limit: 200 };
export const EDIT = t('Edit', '수정');
export const UNLIMITED = { nullable: true, hint: t('Blank for no limit', '비워 두면 무제한') };
export const ANY = { blank: t('Any', '전체') };

export const SEARCH = text('q');
export const CURRENCY = choice('currency', CURRENCIES, REQUIRED);
export const PERIOD = [moment('$from'), moment('to')];
export const USAGE_CATEGORY = choice(
  'usageCategory',
  ['COMMERCIAL', 'RESEARCH', 'EDUCATION', 'INTERNAL'],
  REQUIRED,
);
export const TRANSLATIONS = (
  [
    'translations.ko.name',
    'translations.en.name',
    'translations.ko.description',
    'translations.en.description',
  ] as const
).map((name) => text(name));

export async function productOptions(): Promise<Option[]> {
  return (await api.adminProductsList(ALL)).items.map(({ id, name }) => ({ value: id, label: name }));
}

export async function planOptions(): Promise<Option[]> {
  return (await api.adminPlansList(ALL)).items.map(({ id, name, code }) => ({
    value: id,
    label: `${name} (${code})`,
  }));
}

export const PRODUCT = loadedChoice('productId', productOptions, REQUIRED);
export const PLAN = loadedChoice('planId', planOptions, REQUIRED);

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

function IntervalInput({ value, onChange, wrapper }: InputProps): ReactNode {
  const chosen = value as Partial<api.IntervalDto> | undefined;
  const units = [
    { value: '', label: t('One payment', '1회 결제') },
    ...['DAY', 'WEEK', 'MONTH', 'YEAR'].map((unit) => ({ value: unit, label: term(unit) })),
  ];
  return (
    <Group grow align="flex-end" gap="xs">
      <NativeSelect
        {...wrapper}
        data={units}
        value={chosen?.unit ?? ''}
        onChange={({ target }) =>
          onChange(target.value ? { count: 1, ...chosen, unit: target.value } : undefined)
        }
      />
      {chosen && (
        <Numeric
          wrapper={{ label: t('Every', '간격'), required: true }}
          value={chosen.count}
          onChange={(count) => onChange({ ...chosen, count })}
        />
      )}
    </Group>
  );
}

export const INTERVAL: Field<'interval'> = {
  name: 'interval',
  nullable: true,
  input: (props) => <IntervalInput {...props} />,
};

function GroupsInput({
  value = [],
  values: outer,
  onChange,
  wrapper,
  fields,
  fresh,
}: InputProps & { fields: Field[]; fresh: Values }): ReactNode {
  // The keys keep what is being typed with its row when one above it is removed.
  const [rows, setRows] = useState(() =>
    (value as object[]).map((record, key) => ({ key, values: valuesOf(fields, record) })),
  );
  const update = (next: typeof rows): void => {
    setRows(next);
    onChange(next.map(({ values }) => bodyOf(fields, values)));
  };
  const set = (key: number, change: Values): void =>
    update(rows.map((row) => (row.key === key ? { key, values: { ...row.values, ...change } } : row)));
  return (
    <Fieldset legend={wrapper.label}>
      <Stack gap="sm" align="stretch">
        {rows.map(({ key, values }) => (
          <Group key={key} wrap="nowrap" align="flex-end" gap="xs">
            <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="xs" flex={1} style={{ alignItems: 'end' }}>
              {shownOf(fields, values).map((field) => (
                <FieldInput
                  key={field.name}
                  field={field}
                  values={{ currency: outer.currency, ...values }}
                  onChange={(next) => set(key, { [field.name]: next })}
                />
              ))}
            </SimpleGrid>
            <CloseButton
              aria-label={t('Remove', '삭제')}
              onClick={() => update(rows.filter((row) => row.key !== key))}
            />
          </Group>
        ))}
        {wrapper.error && (
          <Text size="sm" c="red.9" role="alert">
            {wrapper.error}
          </Text>
        )}
        <Button
          size="xs"
          variant="default"
          w="max-content"
          onClick={() => update([...rows, { key: (rows.at(-1)?.key ?? 0) + 1, values: fresh }])}
        >
          {t('Add', '추가')}
        </Button>
      </Stack>
    </Fieldset>
  );
}

/** A list of records that each have `fields`. A new one begins as `fresh`. */
export function groups<Name extends Label>(name: Name, fields: Field[], fresh: Values = {}): Field<Name> {
  return { name, isWide: true, input: (props) => <GroupsInput {...props} fields={fields} fresh={fresh} /> };
}

async function findOwners(ownerType: unknown, q: string): Promise<Option[]> {
  const query = { q: q || undefined, limit: 10 };
  if (ownerType === 'ORG')
    return (await api.adminOrganizationsSearch(query)).items.map(({ id, name }) => ({
      value: id,
      label: name,
    }));
  return (await api.adminUsersSearch({ ...query, status: 'ACTIVE' })).items.map(({ id, email }) => ({
    value: id,
    label: email,
  }));
}

function OwnerInput({ value, values, onChange, wrapper }: InputProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [q] = useDebouncedValue(typed, 300);
  const { data = [] } = useQuery(queryOf(findOwners, values.ownerType, q));
  const [chosen, setChosen] = useState<Option[]>([]);
  const options = [...chosen, ...data.filter((option) => option.value !== value)];
  const choose = (id: string | null): void => {
    setChosen(options.filter((option) => option.value === id));
    onChange(id ?? undefined);
  };
  return (
    <Select
      {...wrapper}
      searchable
      data={options}
      filter={({ options: all }) => all}
      onSearchChange={setTyped}
      value={(value as string | undefined) ?? null}
      onChange={choose}
      nothingFoundMessage={t('Nobody found', '검색 결과가 없습니다')}
    />
  );
}

export const OWNER: [Field<'ownerType'>, Field<'ownerId'>] = [
  choice('ownerType', ['USER', 'ORG'], REQUIRED),
  {
    name: 'ownerId',
    required: true,
    input: (props) => <OwnerInput key={String(props.values.ownerType)} {...props} />,
  },
];
