import { Button, Group, Stack } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'react-router';
import { type Choices, useChoices } from '../data/address';
import { t } from '../words/language';
import { Loading, Problem } from './boundary';
import { type Field, FieldInput, type FieldOf } from './field';
import { Rows, type RowsProps } from './rows';

interface Props<Row, Query> extends RowsProps<Row> {
  load: (query: Query) => Promise<{ items: Row[]; nextCursor?: string | null }>;
  /** Tells its part of the query string from that of other lists on the page. */
  name?: string;
  fixed?: NoInfer<Query>;
  filters?: FieldOf<NonNullable<NoInfer<Query>>>[];
  size?: number;
  /** Shown beside the filters, whose values it is given. */
  tools?: (filters: Choices) => ReactNode;
}

/** A table that the server filters and pages, with both in the address. */
export function List<Row, Query = { cursor?: string }>(props: Props<Row, Query>): ReactNode {
  const { load, name, fixed, filters = [], size = 25, tools, empty, ...table } = props;
  const [choices, choose] = useChoices();
  const inAddress = (field: string): string => [name, field.replace('$', '')].filter(Boolean).join('.');
  const cursor = choices[inAddress('cursor')];
  const chosen: Choices = Object.fromEntries(
    filters.map((field) => [field.name, choices[inAddress(field.name)]]),
  );
  const query = { ...chosen, ...fixed, limit: size, cursor } as Query;
  const { data, error, refetch, isPlaceholderData } = useQuery({
    queryKey: ['list', useLocation().pathname, name, query],
    queryFn: () => load(query),
    placeholderData: keepPreviousData,
  });

  const go = (changes: Choices): void =>
    choose(Object.fromEntries(Object.entries(changes).map(([field, value]) => [inAddress(field), value])), {
      replace: false,
    });
  const isFiltered = Object.values(chosen).some(Boolean);
  return (
    <Stack gap="sm" aria-busy={isPlaceholderData}>
      {filters.length > 0 && (
        <Filters fields={filters} chosen={chosen} apply={(values) => go({ ...values, cursor: undefined })}>
          {tools?.(chosen)}
        </Filters>
      )}
      <Problem error={error} retry={refetch} />
      {!data && !error && <Loading />}
      {data && (
        <Rows
          {...table}
          rows={data.items}
          empty={isFiltered ? t('Nothing matches.', '조건에 맞는 항목이 없습니다.') : empty}
        />
      )}
      {(cursor ?? data?.nextCursor) && (
        <Group justify="flex-end" gap="xs">
          <Button variant="default" size="xs" disabled={!cursor} onClick={() => go({ cursor: undefined })}>
            {t('First page', '처음')}
          </Button>
          <Button
            variant="default"
            size="xs"
            disabled={!data?.nextCursor}
            onClick={() => go({ cursor: data?.nextCursor ?? undefined })}
          >
            {t('Next page', '다음')}
          </Button>
        </Group>
      )}
    </Stack>
  );
}

interface FiltersProps {
  fields: Field[];
  chosen: Choices;
  apply: (values: Choices) => void;
  children?: ReactNode;
}

/** A choice applies at once, and typed text with Enter. */
export function Filters({ fields, chosen, apply, children }: FiltersProps): ReactNode {
  const signature = JSON.stringify(chosen);
  const [draft, setDraft] = useState({ signature, values: chosen });
  // The back button changes the address under what was typed.
  const values = draft.signature === signature ? draft.values : chosen;
  const change = (field: Field, value: unknown): void => {
    const next = { ...values, [field.name]: value as string | undefined };
    setDraft({ signature, values: next });
    if (field.isChoice) submit(next);
  };
  const submit = (next: Choices): void => {
    setDraft({ signature, values: chosen });
    apply(next);
  };
  return (
    <Group justify="space-between" align="flex-end" gap="xs">
      <form
        style={{ flex: 1 }}
        onSubmit={(event) => {
          event.preventDefault();
          submit(values);
        }}
      >
        <Group className="filters" align="flex-end" gap="xs">
          {fields.map((field) => (
            <FieldInput
              key={field.name}
              field={{ blank: t('All', '전체'), ...field, required: false }}
              values={values}
              onChange={(value) => change(field, value)}
            />
          ))}
          {fields.some(({ isChoice }) => !isChoice) && (
            <Button type="submit" variant="light">
              {t('Filter', '조회')}
            </Button>
          )}
        </Group>
      </form>
      {children}
    </Group>
  );
}
