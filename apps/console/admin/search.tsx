import { TextInput } from '@mantine/core';
import { useSuspenseQueries } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useChoices, withQuery } from '../data/address';
import { queryOf } from '../data/queries';
import { Empty, Page, Section, To } from '../kit/page';
import { Rows } from '../kit/rows';
import { t } from '../words/language';
import { LICENSE_COLUMNS, ORDER_COLUMNS, toLicense, toOrder, toUser, USER_COLUMNS } from './columns';

const PROMPT = t(
  'Search by e-mail, name, licence key or order id',
  '이메일, 이름, 라이선스 키, 주문 번호로 검색',
);

export function SearchBox(): ReactNode {
  const [[typed, setTyped], navigate] = [useState(''), useNavigate()];
  return (
    <form
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        if (typed.trim()) void navigate(withQuery('/admin/search', { q: typed.trim().replace(/\s+/g, ' ') }));
      }}
    >
      <TextInput
        type="search"
        mb="md"
        maxLength={100}
        aria-label={PROMPT}
        placeholder={PROMPT}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
    </form>
  );
}

export function SearchResults(): ReactNode {
  const [{ q = '' }] = useChoices();
  const limit = 10;
  const [{ data: users }, { data: organizations }, { data: licenses }, { data: orders }] = useSuspenseQueries(
    {
      queries: [
        queryOf(api.adminUsersSearch, { q, limit }),
        queryOf(api.adminOrganizationsSearch, { q, limit }),
        queryOf(api.adminLicensesSearch, { licenseKey: q, limit }),
        queryOf(api.adminOrdersSearch, { q, limit }),
      ],
    },
  );
  const part = (
    title: string,
    list: string,
    page: { items: unknown[]; nextCursor: string | null },
    rows: ReactNode,
  ): ReactNode =>
    page.items.length > 0 && (
      <Section
        title={title}
        actions={
          page.nextCursor && <To to={withQuery(`/admin/${list}`, { q })}>{t('See all', '모두 보기')}</To>
        }
      >
        {rows}
      </Section>
    );
  return (
    <Page title={t('Search', '검색')} intro={q}>
      {[users, organizations, licenses, orders].every(({ items }) => items.length === 0) && (
        <Empty>{t('Nothing matches.', '검색 결과가 없습니다.')}</Empty>
      )}
      {part(
        t('Customers', '고객'),
        'users',
        users,
        <Rows rows={users.items} columns={USER_COLUMNS} link={toUser} />,
      )}
      {part(
        t('Organizations', '조직'),
        'organizations',
        organizations,
        <Rows
          rows={organizations.items}
          columns={['name', 'billingEmail']}
          link={({ id }) => `/admin/organizations/${id}`}
        />,
      )}
      {part(
        t('Licences', '라이선스'),
        'licenses',
        licenses,
        <Rows rows={licenses.items} columns={LICENSE_COLUMNS} link={toLicense} />,
      )}
      {part(
        t('Orders', '주문'),
        'orders',
        orders,
        <Rows rows={orders.items} columns={ORDER_COLUMNS} link={toOrder} />,
      )}
    </Page>
  );
}
