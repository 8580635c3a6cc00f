import { Select } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import * as api from '#api';
import { queryOf } from '../../data/queries';
import { type Field, type InputProps } from '../../kit/field';
import { choice, type Option, REQUIRED } from '../../kit/inputs';
import { t } from '../../words/language';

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
