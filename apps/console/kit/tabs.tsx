import { Stack, Tabs } from '@mantine/core';
import type { ReactNode } from 'react';
import { useChoices } from '../data/address';
import { Boundary } from './boundary';

export type Tab = [key: string, label: string, content: ReactNode];

/** Only the open tab loads its data, and the address says which that is. */
export function TabbedParts({ tabs }: { tabs: Tab[] }): ReactNode {
  const [choices, choose] = useChoices();
  const open = (tabs.find(([key]) => key === choices.tab) ?? tabs[0])?.[0];
  return (
    <Tabs value={open} onChange={(tab) => choose({ tab: tab ?? undefined })}>
      <Tabs.List mb="md">
        {tabs.map(([key, label]) => (
          <Tabs.Tab key={key} value={key}>
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {tabs.map(([key, , content]) => (
        <Tabs.Panel key={key} value={key}>
          {key === open && (
            <Stack>
              <Boundary>{content}</Boundary>
            </Stack>
          )}
        </Tabs.Panel>
      ))}
    </Tabs>
  );
}
