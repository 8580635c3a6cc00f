import { Group, Progress, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { choice, flag, REQUIRED } from '../kit/inputs';
import { List } from '../kit/list';
import { Empty, Section } from '../kit/page';
import { type Column, column, Facts } from '../kit/value';
import { windowText } from '../store/comparison';
import { count, date } from '../words/format';
import { LABELS } from '../words/labels';
import { t } from '../words/language';

export const DEVICES_USED = column<Pick<api.LicenseView, 'usedActivations' | 'maxActivations'>>(
  t('Devices', '기기'),
  (license) => `${license.usedActivations}\u00a0/\u00a0${license.maxActivations}`,
);

export const DEVICE_COLUMNS: Column<api.ActivationView>[] = [
  column(
    LABELS.deviceDisplayName,
    (device) => device.deviceDisplayName ?? device.deviceFingerprint.slice(0, 12),
  ),
  column(LABELS.clientOs, ({ clientOs, clientVersion }) =>
    [clientOs, clientVersion && `v${clientVersion}`].filter(Boolean).join(' · '),
  ),
  ...(['lastSeenAt', 'sessionOpen', 'offlineTokenExpiresAt'] as const),
];

export function isUsable({ status }: api.LicenseView): boolean {
  return status === 'ACTIVE' || status === 'EXPIRED_GRACE';
}

export function LicenseFacts<License extends api.LicenseView>({
  license,
  more,
}: {
  license: License;
  more: Column<License>[];
}): ReactNode {
  const { openSessions, maxConcurrentSessions, usedSeats, seats, seating, addOns } = license;
  const usual: (Column<api.LicenseView> | false)[] = [
    ...(['status', 'licenseType', 'validFrom', 'validUntil'] as const),
    license.graceUntil !== license.validUntil && 'graceUntil',
    DEVICES_USED,
    [LABELS.sessionOpen, () => `${openSessions} / ${maxConcurrentSessions}`],
    [LABELS.seats, () => (seating === 'NAMED' ? `${usedSeats} / ${seats}` : seats)],
    'entitlements',
    addOns.length > 0 && [LABELS.addOns, () => addOnsText(addOns)],
  ];
  return <Facts of={license} show={[...(usual as Column<License>[]), ...more]} />;
}

export function addOnsText(addOns: api.HeldAddOnView[]): string {
  return addOns.map(({ name, quantity }) => `${name} × ${quantity}`).join(', ');
}

export function Meters({ readings }: { readings: api.ReadingView[] }): ReactNode {
  if (readings.length === 0) return <Empty>{t('It has no quota.', '사용 한도가 없습니다.')}</Empty>;
  return (
    <SimpleGrid cols={{ base: 1, sm: 2 }}>
      {readings.map((reading, index) => {
        const { metric, resource, used, limit, percentage, resetsAt } = reading;
        const name = [metric, resource, windowText(reading)].filter(Boolean).join(' · ');
        const share = Math.min(percentage ?? 0, 100);
        return (
          <div key={index}>
            <Group justify="space-between" fz="sm">
              <b>{name}</b>
              <span className="figure">
                {count(used)} / {limit === null ? t('Unlimited', '무제한') : count(limit)}
              </span>
            </Group>
            <Progress
              value={share}
              color={share >= 100 ? 'red' : share >= 80 ? 'orange' : undefined}
              aria-label={name}
              my={4}
            />
            {resetsAt && (
              <Text size="xs" c="dimmed">
                {t(`Starts anew on ${date(resetsAt)}`, `${date(resetsAt)} 초기화`)}
              </Text>
            )}
          </div>
        );
      })}
    </SimpleGrid>
  );
}

const SEAT_CALLS = {
  owner: {
    members: api.organizationsListMembers,
    list: api.seatsList,
    assign: api.seatsAssign,
    withdraw: api.seatsWithdraw,
    needs: undefined,
  },
  staff: {
    members: api.adminOrganizationsListMembers,
    list: api.seatsListAsStaff,
    assign: api.seatsAssignAsStaff,
    withdraw: api.seatsWithdrawAsStaff,
    needs: 'licenses:write',
  },
} as const;

/** Of an organization's licence with named seats. */
export function Seats({
  license,
  as = 'owner',
}: {
  license: api.LicenseView;
  as?: keyof typeof SEAT_CALLS;
}): ReactNode {
  const { members, list, assign, withdraw, needs } = SEAT_CALLS[as];
  const people = useData(members, license.ownerId, { limit: 200 }).items.map(({ userId, name, email }) => ({
    value: userId,
    label: [name, email].filter(Boolean).join(' · '),
  }));
  const give = (
    <Action
      needs={needs}
      label={t('Assign a seat', '좌석 배정')}
      fields={[choice('userId', people, REQUIRED), license.guestSeats > 0 && flag('isGuest')]}
      submit={({ userId, isGuest }: { userId: string; isGuest?: boolean }) =>
        assign(license.id, userId, { isGuest })
      }
    />
  );
  return (
    <Section title={LABELS.seats} actions={give}>
      <List<api.SeatHolderView>
        name="seats"
        load={list.bind(null, license.id)}
        columns={['email', 'name', 'isGuest', 'createdAt']}
        actions={({ userId, email }) => (
          <Action
            isDanger
            needs={needs}
            label={t('Withdraw', '회수')}
            note={t(`${email} loses the seat and their devices.`, `${email} 님의 좌석과 기기가 해제됩니다.`)}
            submit={(_body, call) => withdraw(license.id, userId, call)}
          />
        )}
      />
    </Section>
  );
}
