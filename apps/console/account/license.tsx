import { Alert, Code, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../data/address';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { Page, Section, To } from '../kit/page';
import { Rows } from '../kit/rows';
import { Copy } from '../kit/secret';
import { DEVICE_COLUMNS, isUsable, LicenseFacts, Meters, Seats } from '../shared/license-parts';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { ownerOf, useManagedOrganizations } from './owner-choice';

export function LicensePage(): ReactNode {
  const license = useData(api.licensesGet, useId());
  const { id, ownerType, ownerId, licenseKey, status, seating, mySeat } = license;
  const managesOwner = useManagedOrganizations().some((organization) => organization.id === ownerId);
  const key = (): ReactNode => (
    <Group gap="xs">
      <Code>{licenseKey}</Code>
      <Copy value={licenseKey} />
    </Group>
  );
  const hasEnded = status === 'EXPIRED_GRACE' || status === 'EXPIRED_HARD';
  return (
    <Page title={license.planName} intro={license.productName}>
      {hasEnded && (
        <Alert color="yellow">
          {t('This licence has run out.', '사용 기간이 끝난 라이선스입니다.')}{' '}
          <To to="/">{t('See the plans', '요금제 보기')}</To>
        </Alert>
      )}
      <Section>
        <LicenseFacts license={license} more={[[LABELS.licenseKey, key]]} />
      </Section>
      <Section title={t('Devices', '기기')}>
        <Rows
          rows={license.activations.filter((device) => device.status === 'ACTIVE')}
          columns={DEVICE_COLUMNS}
          empty={t(
            'No device uses it yet. Sign in from the application to add one.',
            '등록된 기기가 없습니다. 프로그램에서 로그인하면 기기가 등록됩니다.',
          )}
          actions={({ deviceFingerprint, deviceDisplayName }) => (
            <Action
              isDanger
              label={t('Release', '해제')}
              note={t(
                `The application stops on ${deviceDisplayName ?? 'this device'}, and its place is free for another.`,
                `${deviceDisplayName ?? '이 기기'}에서 프로그램을 쓸 수 없게 되고, 다른 기기를 등록할 수 있습니다.`,
              )}
              submit={() => api.devicesRemove(id, deviceFingerprint)}
            />
          )}
        />
      </Section>
      {license.limits.length > 0 &&
        isUsable(license) &&
        (ownerType === 'USER' || seating === 'FLOATING' || mySeat !== null) && (
          <Section title={t('Usage', '사용량')}>
            <Usage license={license} />
          </Section>
        )}
      {managesOwner && seating === 'NAMED' && <Seats license={license} />}
    </Page>
  );
}

function Usage({ license }: { license: api.LicenseView }): ReactNode {
  return (
    <Meters
      readings={
        useData(api.usageCurrent, license.productCode, { ...ownerOf(license), licenseId: license.id }).limits
      }
    />
  );
}
