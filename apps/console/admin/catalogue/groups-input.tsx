import { Button, CloseButton, Fieldset, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import {
  bodyOf,
  type Field,
  FieldInput,
  type InputProps,
  shownOf,
  type Values,
  valuesOf,
} from '../../kit/field';
import type { Label } from '../../words/labels';
import { t } from '../../words/language';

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
