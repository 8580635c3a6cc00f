import { Badge, Code } from '@mantine/core';
import type { ReactNode } from 'react';
import type * as api from '#api';
import { count, type Currency, date, dateTime, interval, lastDay, money, month } from '../words/format';
import { type Label, LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';
import { To } from './page';

/** A field of the record by name, or anything else with a label of its own. */
export type Column<Row> = unknown extends Row ? Label | Custom<never> : (keyof Row & Label) | Custom<Row>;

type Custom<Row> = readonly [label: string, show: (row: Row) => ReactNode];

const AMOUNTS =
  /^(\w*[aA]mount|amountDue|total|vat|credit|creditApplied|creditSpent|refundedCredit|charge|toBalance|remaining|paid|refunded|netPaid|revenue|\w*[mM]rr|base)$/;
const MOMENTS = /^(createdAt|lastSeenAt|lastUsedAt|nextAttemptAt|paidAt)$/;
const DATES = /(At|From|Until|Start|End|^since)$/;
const CHOICES =
  /^(kind|type|role|method|provider|channel|source|store|language|category|per|seating|signature|reviewReason|usageCategory|(license|owner|discount)Type)$/;

const TONES = {
  green: /^(ACTIVE|PAID|DONE|APPROVED|DELIVERED|APPLIED|GRANTED|SENT)$/,
  amber:
    /^(PENDING|WAITING|WAITING_FOR_DEPOSIT|EXPIRED_GRACE|EXPIRING|OPEN|SUBMITTED|PAUSED|INVITED|PARTIALLY_REFUNDED)$/,
  red: /^(FAILED|PAST_DUE|SUSPENDED|REVOKED|REJECTED|DISABLED|UNCOLLECTIBLE)$/,
};
const COLORS = {
  green: ['#dcfce7', '#14532d'],
  amber: ['#fef3c7', '#78350f'],
  red: ['#fee2e2', '#991b1b'],
  plain: ['#e5e7eb', '#374151'],
};

/** The pages of records, for staff and for customers. */
const PAGES: Partial<Record<Label, [staff: string, customer?: string]>> = {
  licenseId: ['licenses', '/account/licenses'],
  subscriptionId: ['subscriptions', '/account/subscriptions'],
  orderId: ['orders', '/orders'],
  sourceOrderId: ['orders', '/orders'],
  invoiceId: ['invoices'],
  userId: ['users'],
  actorId: ['users'],
  planId: ['catalogue/plans'],
  partnerId: ['partners'],
  endpointId: ['webhooks'],
};

export function column<Row>(label: string, show: (row: Row) => ReactNode): Custom<Row> {
  return [label, show];
}

export function Status({ value }: { value: string }): ReactNode {
  const tone = (['green', 'amber', 'red'] as const).find((name) => TONES[name].test(value)) ?? 'plain';
  const [background, color] = COLORS[tone];
  return (
    <Badge bg={background} c={color} tt="none" fw={600} fz={12} miw="max-content">
      {term(value)}
    </Badge>
  );
}

export function ownerPath({ ownerType, ownerId }: { ownerType?: unknown; ownerId: string }): string {
  return `/admin/${ownerType === 'ORG' ? 'organizations' : 'users'}/${ownerId}`;
}

export function labelOf(given: Column<unknown>): string {
  return typeof given === 'string' ? LABELS[given] : given[0];
}

export function valueOf(given: Column<unknown>, row: unknown): ReactNode {
  const shown =
    typeof given === 'string' ? show(given, row as Record<string, unknown>) : given[1](row as never);
  return shown === null || shown === undefined || shown === '' ? '—' : shown;
}

/** Goes by the field's name and never by its content, so that what a person typed stays text. */
function show(name: Label, row: Record<string, unknown>): ReactNode {
  const value = row[name];
  if (name === 'interval') return interval(value as api.IntervalDto | null);
  if (name === 'validUntil' && value === null) return t('No end', '무기한');
  if (typeof value === 'boolean') return term(String(value));
  if (typeof value === 'number')
    return <span className="figure">{showNumber(name, value, row.currency as Currency | undefined)}</span>;
  if (Array.isArray(value)) return value.join(', ');
  if (typeof value === 'string') return showText(name, value, row);
  return value && Object.keys(value).length > 0 ? (
    <Code className="lines">{JSON.stringify(value)}</Code>
  ) : null;
}

function showNumber(name: Label, value: number, currency: Currency | undefined): string {
  if (name.endsWith('Rate')) return `${count(Math.round(value * 1000) / 10)}%`;
  return currency && AMOUNTS.test(name) ? money(value, currency) : count(value);
}

function showText(name: Label, value: string, row: Record<string, unknown>): ReactNode {
  if (name === 'status' || name === 'mailStatus') return <Status value={value} />;
  if (name === 'month') return <span className="figure">{month(value)}</span>;
  if (MOMENTS.test(name))
    return (
      <time className="figure" dateTime={value}>
        {dateTime(value)}
      </time>
    );
  if (DATES.test(name))
    return (
      <time className="figure" dateTime={value} title={dateTime(value)}>
        {name.endsWith('Until') ? lastDay(value) : date(value)}
      </time>
    );
  if (CHOICES.test(name)) return term(value);
  if (name === 'ownerId') return <To to={ownerPath({ ...row, ownerId: value })}>{value.slice(0, 8)}</To>;
  const [staff, customer] = PAGES[name] ?? [];
  if (!location.pathname.startsWith('/admin'))
    return customer ? <To to={`${customer}/${value}`}>{t('Open', '보기')}</To> : value;
  return staff ? <To to={`/admin/${staff}/${value}`}>{value.slice(0, 8)}</To> : value;
}

export function Facts<Row>({
  of,
  show: columns,
}: {
  of: Row;
  show: (Column<NoInfer<Row>> | false | null)[];
}): ReactNode {
  return (
    <dl className="facts">
      {columns.map(
        (given, index) =>
          given && (
            <div key={index}>
              <dt>{labelOf(given)}</dt>
              <dd>{valueOf(given, of)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
