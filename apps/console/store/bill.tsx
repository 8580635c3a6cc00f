import { Divider, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as api from '#api';
import { type Currency, money } from '../words/format';
import { LABELS } from '../words/labels';

type Line = Pick<api.LineView, 'description' | 'amount'>;

interface Props {
  lines: Line[];
  creditApplied: number;
  amount: number;
  currency: Currency;
  paidAt?: string | null;
}

export function Bill({ lines, creditApplied, amount, currency, paidAt }: Props): ReactNode {
  const all =
    creditApplied > 0 ? [...lines, { description: LABELS.creditApplied, amount: -creditApplied }] : lines;
  return (
    <Stack gap="xs">
      {all.map((line, index) => (
        <Group key={index} justify="space-between" wrap="nowrap" align="flex-start">
          <Text size="sm">{line.description}</Text>
          <Text size="sm" className="figure">
            {money(line.amount, currency)}
          </Text>
        </Group>
      ))}
      <Divider />
      <Group justify="space-between" fw={700} fz="lg">
        <span>{paidAt ? LABELS.paid : LABELS.amountDue}</span>
        <span className="figure">{money(amount, currency)}</span>
      </Group>
    </Stack>
  );
}
