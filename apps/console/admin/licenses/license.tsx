import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { choice, moment, number, REASON, REQUIRED } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { TabbedParts } from '../../kit/tabs';
import { DEVICE_COLUMNS, LicenseFacts, Meters, Seats } from '../../shared/license-parts';
import { t } from '../../words/language';
import { POLICY_FIELDS } from '../catalogue/plan-fields';
import { LICENSE_OWNER, PLAN_NAME } from '../columns';
import { AuditList } from '../system/audit';
import { OWNER } from './owner-input';

const needs = 'licenses:write';

export function LicensePage(): ReactNode {
  const license = useData(api.adminLicensesGet, useId());
  const { id } = license;
  return (
    <Page
      title={license.planName}
      intro={license.productName}
      actions={license.status !== 'REVOKED' && <Controls license={license} />}
    >
      <Section>
        <LicenseFacts
          license={license}
          more={[LICENSE_OWNER, 'licenseKey', PLAN_NAME, 'usageCategory', 'sourceOrderId', 'statusReason']}
        />
      </Section>
      <Section title={t('Devices', '기기')}>
        <Rows
          rows={license.activations}
          columns={[...DEVICE_COLUMNS, 'status']}
          actions={({ status, deviceFingerprint, offlineTokenExpiresAt }) =>
            status === 'ACTIVE' && (
              <Stack gap={4}>
                {offlineTokenExpiresAt && (
                  <Action
                    isDanger
                    needs={needs}
                    label={t('End offline use', '오프라인 회수')}
                    fields={[REASON]}
                    submit={api.adminLicensesRevokeOfflineTokens.bind(null, id, deviceFingerprint)}
                  />
                )}
                <Action
                  isDanger
                  needs={needs}
                  label={t('Release', '해제')}
                  submit={(_body, call) => api.adminLicensesRemoveDevice(id, deviceFingerprint, call)}
                />{' '}
              </Stack>
            )
          }
        />
      </Section>
      {license.ownerType === 'ORG' && license.seating === 'NAMED' && <Seats license={license} as="staff" />}
      <TabbedParts
        tabs={[
          [
            'history',
            t('History', '내역'),
            <Section>
              <AuditList fixed={{ targetId: id }} />
            </Section>,
          ],
          ['usage', t('Usage', '사용량'), <Usage id={id} />],
          [
            'tokens',
            t('Revoked offline tokens', '회수된 오프라인 토큰'),
            <Section>
              <List
                name="tokens"
                load={api.adminLicensesRevokedOfflineTokens.bind(null, id)}
                columns={['createdAt', 'deviceFingerprint', 'reason']}
              />
            </Section>,
          ],
        ]}
      />
    </Page>
  );
}

/** An override names only what it changes. */
function changesIn(body: api.OverrideRequest, before: object): api.OverrideRequest {
  const changed = Object.entries(body).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify((before as Record<string, unknown>)[name]),
  );
  if (changed.every(([name]) => name === 'reason'))
    throw new Error(t('Nothing is changed.', '바뀐 내용이 없습니다.'));
  return Object.fromEntries(changed) as api.OverrideRequest;
}

function Controls({ license }: { license: api.StaffLicenseView }): ReactNode {
  const { id, status, validUntil } = license;
  const terms = { ...license.policySnapshot, seats: license.seats };
  return (
    <>
      {validUntil && (
        <Action
          needs={needs}
          label={t('Extend', '연장')}
          fields={[
            number('days', { when: (values) => !values.validUntil }),
            moment('validUntil', { label: t('Or until', '또는 종료일'), when: (values) => !values.days }),
            REASON,
          ]}
          submit={api.adminLicensesExtend.bind(null, id)}
        />
      )}
      <Action
        isWide
        needs={needs}
        label={t('Override terms', '조건 변경')}
        fields={[number('seats'), ...POLICY_FIELDS, { ...REASON, isWide: true }]}
        initial={terms}
        submit={(body: api.OverrideRequest) => api.adminLicensesOverride(id, changesIn(body, terms))}
      />
      <Action
        isDanger
        needs={needs}
        label={t('Transfer', '이전')}
        note={t(
          'Its devices are released, and it stops renewing by itself.',
          '등록된 기기가 해제되고 자동 갱신이 꺼집니다.',
        )}
        fields={[...OWNER, REASON]}
        initial={{ ownerType: 'USER' }}
        submit={api.adminLicensesTransfer.bind(null, id)}
      />
      <Action
        isDanger
        needs={needs}
        label={t('Replace key', '키 교체')}
        fields={[REASON]}
        submit={api.adminLicensesReplaceKey.bind(null, id)}
      />
      {status === 'SUSPENDED' ? (
        <Action
          needs={needs}
          label={t('Reinstate', '정지 해제')}
          fields={[REASON]}
          submit={api.adminLicensesReinstate.bind(null, id)}
        />
      ) : (
        <Action
          isDanger
          needs={needs}
          label={t('Suspend', '정지')}
          note={t(
            'The application stops at its next heartbeat, until you reinstate the licence.',
            '정지를 해제할 때까지 프로그램을 쓸 수 없습니다.',
          )}
          fields={[REASON]}
          submit={api.adminLicensesSuspend.bind(null, id)}
        />
      )}
      <Action
        isDanger
        needs={needs}
        label={t('Revoke', '회수')}
        note={t('This is final, and refunds nothing.', '되돌릴 수 없으며 환불되지 않습니다.')}
        fields={[REASON]}
        submit={api.adminLicensesRevoke.bind(null, id)}
      />
    </>
  );
}

function Usage({ id }: { id: string }): ReactNode {
  const { limits } = useData(api.adminUsageCurrent, id);
  const metrics = [...new Set(limits.map(({ metric }) => metric))].map((metric) => ({
    value: metric,
    label: metric,
  }));
  const reset = metrics.length > 0 && (
    <Action
      isDanger
      needs={needs}
      label={t('Reset', '초기화')}
      fields={[choice('metric', metrics, REQUIRED), REASON]}
      submit={api.adminUsageReset.bind(null, id)}
    />
  );
  return (
    <>
      <Section title={t('Quotas', '사용 한도')} actions={reset}>
        <Meters readings={limits} />
      </Section>
      <Section title={t('By day', '일별')}>
        <Rows
          rows={useData(api.adminUsageHistory, id).items.toReversed()}
          columns={['day', 'metric', 'count', 'sum', 'maximum']}
        />
      </Section>
      <Section title={t('Events', '사용 기록')}>
        <List<api.UsageEventView>
          name="usage"
          load={api.adminUsageEvents.bind(null, id)}
          columns={[
            'createdAt',
            'metric',
            'kind',
            [t('Amount', '수량'), ({ amount }) => amount],
            'resource',
            'userId',
          ]}
        />
      </Section>
    </>
  );
}
