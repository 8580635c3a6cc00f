import { Button, NavLink, Text } from '@mantine/core';
import { Fragment, type ReactNode, useState } from 'react';
import { Link, Outlet, useLocation } from 'react-router';
import { t } from '../words/language';
import { Boundary } from './boundary';

export interface MenuItem {
  to: string;
  label: string;
  /** Begins a group. */
  heading?: string;
  badge?: ReactNode;
}

/** Pages with a menu beside them, which folds away on a phone. */
export function Area({ menu, top }: { menu: MenuItem[]; top?: ReactNode }): ReactNode {
  const [{ pathname }, [isOpen, setOpen]] = [useLocation(), useState(false)];
  const current = menu.findLast(({ to }) => pathname.startsWith(to));
  return (
    <div className="area">
      <Button variant="default" hiddenFrom="md" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {t('Menu', '메뉴')}
      </Button>
      <nav aria-label={t('Pages', '페이지')} data-open={isOpen || undefined}>
        {menu.map((item) => (
          <Fragment key={item.to}>
            {item.heading && (
              <Text size="xs" fw={700} c="dimmed" mt="sm" mb={2} px="sm">
                {item.heading}
              </Text>
            )}
            <NavLink
              component={Link}
              to={item.to}
              label={item.label}
              rightSection={item.badge}
              aria-current={item === current ? 'page' : undefined}
              onClick={() => setOpen(false)}
            />
          </Fragment>
        ))}
      </nav>
      <main id="content">
        {top}
        <Boundary key={pathname}>
          <Outlet />
        </Boundary>
      </main>
    </div>
  );
}
