import { Code, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { column } from '../kit/value';
import { actionName } from '../words/actions';
import { LABELS } from '../words/labels';
import { t } from '../words/language';

interface Entry {
  action: string;
  before: unknown;
  after: unknown;
}

export const WHAT_HAPPENED = column<Entry>(LABELS.action, ({ action }) => actionName(action));

export const WHAT_CHANGED = column<Entry>(t('Details', '세부 내용'), (entry) => <Change {...entry} />);

function Change({ before, after }: Entry): ReactNode {
  const [old, next] = [before ?? {}, after ?? {}] as [Record<string, unknown>, Record<string, unknown>];
  const names = Object.keys({ ...old, ...next });
  const text = (values: Record<string, unknown>, name: string): string[] =>
    name in values ? [JSON.stringify(values[name])] : [];
  if (names.length === 0) return '—';
  return (
    <details>
      <Text component="summary" size="sm" c="dimmed" truncate maw={220} style={{ cursor: 'pointer' }}>
        {names.join(', ')}
      </Text>
      <Code block className="lines">
        {names.map((name) => `${name}: ${[...text(old, name), ...text(next, name)].join(' → ')}`).join('\n')}
      </Code>
    </details>
  );
}
