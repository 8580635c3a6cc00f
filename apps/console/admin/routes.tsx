import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import { type Permission, useMe } from '../data/viewer';
import { Area, type MenuItem } from '../kit/area';
import { CardPage, NotFound } from '../kit/page';
import { t } from '../words/language';
import { Invoices, InvoicePage } from './billing/invoices';
import { OrderPage, Orders } from './billing/orders';
import { SubscriptionPage, Subscriptions } from './billing/subscriptions';
import { Transfers } from './billing/transfers';
import { CampaignPage, Campaigns } from './catalogue/campaigns';
import { Coupons } from './catalogue/coupons';
import { PlanPage } from './catalogue/plan';
import { Catalogue } from './catalogue/products';
import { OrganizationPage, Organizations } from './customers/organizations';
import { UserPage, Users } from './customers/users';
import { LicensePage } from './licenses/license';
import { Licenses } from './licenses/licenses';
import { Overview } from './overview';
import { Commissions } from './partners/commissions';
import { PartnerPage, Partners } from './partners/partners';
import { Reports } from './reports';
import { SearchBox, SearchResults } from './search';
import { Access } from './system/access';
import { Audit } from './system/audit';
import { ImportExport } from './system/import-export';
import { Notices } from './system/notices';
import { Stores } from './system/stores';
import { WebhookPage, Webhooks } from './system/webhooks';

interface Entry extends MenuItem {
  needs?: Permission;
  page: ReactNode;
  /** For one record of the list. */
  detail?: ReactNode;
}

const ENTRIES: Entry[] = [
  { to: '', label: t('Overview', '개요'), page: <Overview /> },
  { to: 'reports', label: t('Reports', '보고서'), page: <Reports /> },
  {
    to: 'users',
    label: t('Customers', '고객'),
    heading: t('Customers', '고객'),
    page: <Users />,
    detail: <UserPage />,
  },
  {
    to: 'organizations',
    label: t('Organizations', '조직'),
    page: <Organizations />,
    detail: <OrganizationPage />,
  },
  { to: 'licenses', label: t('Licences', '라이선스'), page: <Licenses />, detail: <LicensePage /> },
  {
    to: 'subscriptions',
    label: t('Subscriptions', '구독'),
    heading: t('Billing', '결제'),
    page: <Subscriptions />,
    detail: <SubscriptionPage />,
  },
  { to: 'orders', label: t('Orders and refunds', '주문과 환불'), page: <Orders />, detail: <OrderPage /> },
  { to: 'invoices', label: t('Invoices', '청구서'), page: <Invoices />, detail: <InvoicePage /> },
  { to: 'transfers', label: t('Bank transfers', '계좌 이체'), page: <Transfers /> },
  { to: 'catalogue', label: t('Catalogue', '카탈로그'), heading: t('Selling', '판매'), page: <Catalogue /> },
  { to: 'coupons', label: t('Coupons', '쿠폰'), page: <Coupons /> },
  {
    to: 'campaigns',
    label: t('Redeem campaigns', '리딤 캠페인'),
    page: <Campaigns />,
    detail: <CampaignPage />,
  },
  { to: 'partners', label: t('Partners', '파트너'), page: <Partners />, detail: <PartnerPage /> },
  { to: 'commissions', label: t('Commission', '수수료'), page: <Commissions /> },
  {
    to: 'stores',
    label: t('Gumroad and Latpeed', 'Gumroad · 래피드'),
    heading: t('System', '시스템'),
    page: <Stores />,
  },
  { to: 'notices', label: t('Notices', '알림'), page: <Notices /> },
  { to: 'webhooks', label: t('Webhooks', '웹훅'), page: <Webhooks />, detail: <WebhookPage /> },
  {
    to: 'access',
    label: t('API keys and clients', 'API 키와 클라이언트'),
    needs: 'access:manage',
    page: <Access />,
  },
  { to: 'import', label: t('Import and export', '가져오기 · 내보내기'), page: <ImportExport /> },
  { to: 'audit', label: t('Audit trail', '감사 기록'), page: <Audit /> },
];

export default function Admin(): ReactNode {
  const { permissions } = useMe();
  if (permissions.length === 0)
    return (
      <main id="content" className="solo">
        <CardPage title={t('For staff only', '직원 전용 페이지입니다')} />
      </main>
    );
  const entries = ENTRIES.filter(({ needs }) => !needs || permissions.includes(needs));
  return (
    <Routes>
      <Route
        element={
          <Area
            menu={entries.map((entry) => ({ ...entry, to: `/admin${entry.to && '/'}${entry.to}` }))}
            top={<SearchBox />}
          />
        }
      >
        {entries.map(({ to, page }) => (
          <Route key={to} path={to} element={page} />
        ))}
        {entries.map(({ to, detail }) => detail && <Route key={to} path={`${to}/:id`} element={detail} />)}
        <Route path="catalogue/plans/:id" element={<PlanPage />} />
        <Route path="search" element={<SearchResults />} />
        <Route path="*" element={<NotFound />} />
      </Route>
    </Routes>
  );
}
