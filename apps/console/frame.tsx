import { Anchor, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link, Navigate, Outlet, useLocation } from 'react-router';
import * as api from '#api';
import { useData } from './data/queries';
import { signOut, useViewer } from './data/viewer';
import { Action } from './kit/action';
import { Boundary } from './kit/boundary';
import { language, switchLanguage, t } from './words/language';

export function Frame(): ReactNode {
  const [viewer, { name, banner, seller }] = [useViewer(), useData(api.siteShow)];
  const other = language === 'ko' ? 'en' : 'ko';
  const changeLanguage = async (): Promise<void> => {
    // Mail follows the account's language. The pages switch even if that cannot be saved.
    if (viewer) await api.accountEdit({ language: other }).catch(() => undefined);
    switchLanguage(other);
  };
  return (
    <>
      <header>
        <a className="skip" href="#content">
          {t('Skip to content', '본문으로 건너뛰기')}
        </a>
        {banner && (
          <div className="banner">
            {banner.url ? (
              <a href={banner.url} target="_blank" rel="noreferrer">
                {banner.text}
              </a>
            ) : (
              banner.text
            )}
          </div>
        )}
        <Group className="top" justify="space-between" gap="xs">
          <Anchor component={Link} to="/" fw={700} fz="lg" c="dark">
            {name}
          </Anchor>
          <Group component="nav" gap={2} aria-label={t('Site', '사이트')}>
            <TopLink to="/">{t('Pricing', '요금제')}</TopLink>
            {viewer && <TopLink to="/account">{t('Account', '내 계정')}</TopLink>}
            {viewer && viewer.permissions.length > 0 && <TopLink to="/admin">{t('Admin', '관리')}</TopLink>}
            <Button variant="subtle" px="xs" lang={other} onClick={() => void changeLanguage()}>
              {t('한국어', 'English')}
            </Button>
            {viewer ? (
              <Action label={t('Sign out', '로그아웃')} submit={signOut} isQuiet />
            ) : (
              <Button component={Link} to="/login">
                {t('Sign in', '로그인')}
              </Button>
            )}
          </Group>
        </Group>
      </header>
      <div className="middle">
        <Boundary>
          <Outlet />
        </Boundary>
      </div>
      <Text component="footer" size="xs" c="dimmed" ta="center" p="lg">
        {[seller.name, seller.businessNumber, seller.address, seller.email].filter(Boolean).join(' · ')}
      </Text>
    </>
  );
}

function TopLink({ to, children }: { to: string; children: string }): ReactNode {
  return (
    <Button component={Link} to={to} variant="subtle" px="xs">
      {children}
    </Button>
  );
}

/** For pages without a menu beside them. */
export function Solo(): ReactNode {
  return (
    <main id="content" className="solo">
      <Boundary key={useLocation().pathname}>
        <Outlet />
      </Boundary>
    </main>
  );
}

export function SignedInOnly(): ReactNode {
  const [viewer, { pathname, search }] = [useViewer(), useLocation()];
  return viewer ? (
    <Outlet />
  ) : (
    <Navigate replace to={`/login?next=${encodeURIComponent(pathname + search)}`} />
  );
}
