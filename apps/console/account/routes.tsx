import { Badge } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Route, Routes } from 'react-router';
import * as api from '#api';
import { queryOf } from '../data/queries';
import { useMe } from '../data/viewer';
import { Area } from '../kit/area';
import { NotFound } from '../kit/page';
import { t } from '../words/language';
import { Billing } from './billing';
import { Inbox } from './inbox';
import { Invoices, Orders } from './invoices';
import { LicensePage } from './license';
import { Licenses } from './licenses';
import { OrganizationPage } from './organization';
import { Organizations } from './organizations';
import { PartnerDashboard } from './partner';
import { Profile } from './profile';
import { Security } from './security';
import { SubscriptionPage, Subscriptions } from './subscriptions';

export default function Account(): ReactNode {
  const { isPartner, isSalesStaff } = useMe();
  const unread = useQuery({ ...queryOf(api.noticesUnread), refetchInterval: 60_000 }).data?.unread ?? 0;
  const menu = [
    { to: '/account', label: t('Licences', '라이선스') },
    {
      to: '/account/inbox',
      label: t('Inbox', '알림함'),
      badge: unread > 0 && <Badge size="sm">{unread}</Badge>,
    },
    ...(isPartner || isSalesStaff
      ? [{ to: '/account/partner', label: t('Partner dashboard', '파트너 대시보드') }]
      : []),
    { to: '/account/subscriptions', label: t('Subscriptions', '구독'), heading: t('Billing', '결제') },
    { to: '/account/billing', label: t('Cards and credit', '카드와 크레딧') },
    { to: '/account/invoices', label: t('Invoices', '청구서') },
    { to: '/account/orders', label: t('Orders', '주문 내역') },
    { to: '/account/organizations', label: t('Organizations', '조직'), heading: t('Settings', '설정') },
    { to: '/account/profile', label: t('Profile', '프로필') },
    { to: '/account/security', label: t('Security', '보안') },
  ];
  return (
    <Routes>
      <Route element={<Area menu={menu} />}>
        <Route index element={<Licenses />} />
        <Route path="licenses/:id" element={<LicensePage />} />
        <Route path="inbox" element={<Inbox />} />
        <Route path="partner" element={<PartnerDashboard />} />
        <Route path="subscriptions" element={<Subscriptions />} />
        <Route path="subscriptions/:id" element={<SubscriptionPage />} />
        <Route path="billing" element={<Billing />} />
        <Route path="invoices" element={<Invoices />} />
        <Route path="orders" element={<Orders />} />
        <Route path="organizations" element={<Organizations />} />
        <Route path="organizations/:id" element={<OrganizationPage />} />
        <Route path="profile" element={<Profile />} />
        <Route path="security" element={<Security />} />
        <Route path="*" element={<NotFound />} />
      </Route>
    </Routes>
  );
}
