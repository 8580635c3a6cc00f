import { Anchor, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link, NavigationType, useNavigationType } from 'react-router';
import { t } from '../words/language';
import { Boundary } from './boundary';

interface Props {
  title: string;
  intro?: ReactNode;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Page({ title, intro, actions, children }: Props): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  const cameByLink = useRef(useNavigationType() !== NavigationType.Pop);
  // A keyboard or screen reader starts at the new page, as it would after a full load.
  useEffect(() => {
    if (!cameByLink.current) return;
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);
  return (
    <Stack>
      <title>{title}</title>
      <Group justify="space-between" gap="sm">
        <div style={{ minWidth: 0 }}>
          <Title ref={heading} tabIndex={-1}>
            {title}
          </Title>
          {intro && (
            <Text component="div" c="dimmed" mt={4}>
              {intro}
            </Text>
          )}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </Group>
      <Boundary>{children}</Boundary>
    </Stack>
  );
}

export function Section({ title, intro, actions, children }: Partial<Props>): ReactNode {
  return (
    <Paper component="section" aria-label={title} withBorder p="md" miw={0}>
      <Stack gap="sm">
        {title && (
          <Group justify="space-between" gap="xs">
            <Title order={2}>{title}</Title>
            {actions && <Group gap="xs">{actions}</Group>}
          </Group>
        )}
        {intro && (
          <Text size="sm" c="dimmed">
            {intro}
          </Text>
        )}
        <Boundary>{children}</Boundary>
      </Stack>
    </Paper>
  );
}

/** A page that is one narrow card. */
export function CardPage({ width = 440, ...page }: Props & { width?: number }): ReactNode {
  return (
    <Paper withBorder p="xl" maw={width} mx="auto">
      <Page {...page} />
    </Paper>
  );
}

export function To({ to, children }: { to: string; children: ReactNode }): ReactNode {
  return (
    <Anchor component={Link} to={to} inherit underline="not-hover">
      {children}
    </Anchor>
  );
}

export function Empty({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text c="dimmed" size="sm" ta="center" py="md">
      {children}
    </Text>
  );
}

export function NotFound(): ReactNode {
  return (
    <Page title={t('No such page', '페이지를 찾을 수 없습니다')}>
      <To to="/">{t('Go to the store', '스토어로 가기')}</To>
    </Page>
  );
}
