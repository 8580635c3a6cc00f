import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import * as api from '#api';
import { type Choices, withQuery } from '../data/address';
import { download } from '../data/files';
import { queryOf } from '../data/queries';
import { Action } from '../kit/action';
import { To } from '../kit/page';
import { type Column, column, ownerPath } from '../kit/value';
import { DEVICES_USED } from '../shared/license-parts';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { ALL } from './fields';

interface Owned {
  ownerType: string;
  ownerId: string;
}

export function ownerColumn<Row extends Owned>(
  contactOf: (row: Row) => { name?: string | null; email?: string | null },
): Column<Row> {
  const show = (row: Row): ReactNode => {
    const { name, email } = contactOf(row);
    return (
      <To to={ownerPath(row)}>
        {(row.ownerType === 'ORG' ? (name ?? email) : email) ?? row.ownerId.slice(0, 8)}
      </To>
    );
  };
  return [t('Customer', '고객'), show];
}

export const LICENSE_OWNER = ownerColumn<api.StaffLicenseView>(({ owner }) => owner);
export const BUYER = ownerColumn<api.StaffOrderView>(({ buyerEmail }) => ({ email: buyerEmail }));

export const LICENSE_COLUMNS: Column<api.StaffLicenseView>[] = [
  'planName',
  LICENSE_OWNER,
  'status',
  'validUntil',
  DEVICES_USED,
  'seats',
];
export const ORDER_COLUMNS: Column<api.StaffOrderView>[] = [
  'orderName',
  BUYER,
  'status',
  'total',
  'kind',
  'createdAt',
];
export const USER_COLUMNS: Column<api.UserView>[] = ['email', 'name', 'role', 'status', 'createdAt'];

export const toLicense = ({ id }: { id: string }): string => `/admin/licenses/${id}`;
export const toOrder = ({ orderId }: { orderId: string }): string => `/admin/orders/${orderId}`;
export const toUser = ({ id }: { id: string }): string => `/admin/users/${id}`;

function PlanName({ id }: { id: string }): ReactNode {
  const name = useQuery(queryOf(api.adminPlansList, ALL)).data?.items.find((plan) => plan.id === id)?.name;
  return <To to={`/admin/catalogue/plans/${id}`}>{name ?? id.slice(0, 8)}</To>;
}

export const PLAN_NAME = column<{ planId: string | null }>(LABELS.planId, ({ planId }) =>
  planId ? <PlanName id={planId} /> : t('Any', '전체'),
);

export function CsvExport({
  of,
  filters = {},
  label = t('Export CSV', 'CSV 내보내기'),
}: {
  of: string;
  filters?: Choices;
  label?: string;
}): ReactNode {
  const { $from, ...rest } = filters;
  return (
    <Action
      isQuiet
      label={label}
      submit={() => download(withQuery(`/admin/exports/${of}.csv`, { ...rest, from: $from }), `${of}.csv`)}
    />
  );
}
