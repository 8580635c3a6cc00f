import { Group, NativeSelect } from '@mantine/core';
import { type ReactNode } from 'react';
import * as api from '#api';
import { type Field, type InputProps } from '../../kit/field';
import { Numeric } from '../../kit/inputs';
import { t } from '../../words/language';
import { term } from '../../words/terms';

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
