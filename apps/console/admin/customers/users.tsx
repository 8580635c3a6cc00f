import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { choice, REASON, REQUIRED } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section, To } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { TabbedParts } from '../../kit/tabs';
import { Facts } from '../../kit/value';
import { DEVICES_USED } from '../../shared/license-parts';
import { t } from '../../words/language';
import { term } from '../../words/terms';
import { toLicense, toUser, USER_COLUMNS } from '../columns';
import { SEARCH } from '../fields';
import { IssueLicense } from '../licenses/licenses';
import { AuditList } from '../system/audit';
import { ownerTabs } from './owner-tabs';
import { Verdict } from './verdict';

const ROLE = choice('role', ['user', 'support', 'finance', 'manager', 'admin'], REQUIRED);

export function Users(): ReactNode {
  return (
    <Page title={t('Customers', '고객')}>
      <Section>
        <List
          load={api.adminUsersSearch}
          filters={[SEARCH, ROLE, choice('status', ['ACTIVE', 'DISABLED', 'DELETED'])]}
          columns={USER_COLUMNS}
          link={toUser}
        />
      </Section>
    </Page>
  );
}

export function UserPage(): ReactNode {
  const user = useData(api.adminUsersGet, useId());
  const { id, organizations, socialAccounts } = user;
  const owner = { ownerType: 'USER', ownerId: id } as const;
  const memberships = (): ReactNode =>
    organizations.length > 0
      ? organizations.map((one) => (
          <div key={one.id}>
            <To to={`/admin/organizations/${one.id}`}>{one.name}</To>
          </div>
        ))
      : null;
  return (
    <Page
      title={user.name ?? user.email}
      intro={user.name && user.email}
      actions={user.status !== 'DELETED' && <Controls user={user} />}
    >
      <Section>
        <Facts
          of={user}
          show={[
            'status',
            'role',
            'phone',
            'countryCode',
            'createdAt',
            'secondFactorEnabled',
            [
              t('Linked logins', '연결된 로그인'),
              () => socialAccounts.map(({ provider }) => term(provider)).join(', '),
            ],
            [t('Organizations', '조직'), memberships],
          ]}
        />
      </Section>
      <Section
        title={t('Can they start the application?', '프로그램을 실행할 수 있나요?')}
        intro={t(
          'The answer that the application would get now. Asking takes no slot.',
          '지금 프로그램이 받게 될 응답입니다. 조회해도 기기나 세션은 등록되지 않습니다.',
        )}
      >
        <Verdict userId={id} />
      </Section>
      <Section title={t('Licences', '라이선스')} actions={<IssueLicense owner={owner} />}>
        <UserLicenses id={id} />
      </Section>
      <TabbedParts
        tabs={[
          [
            'timeline',
            t('Timeline', '타임라인'),
            <Section>
              <AuditList fixed={{ userId: id }} />
            </Section>,
          ],
          ...ownerTabs(owner),
          [
            'sign-ins',
            t('Sign-ins', '로그인'),
            <Section>
              <Rows rows={user.signIns} columns={['lastUsedAt', 'method', 'clientId', 'ip', 'userAgent']} />
            </Section>,
          ],
        ]}
      />
    </Page>
  );
}

function UserLicenses({ id }: { id: string }): ReactNode {
  return (
    <Rows
      rows={useData(api.licenseSupportLicenses, id).licenses}
      columns={['planName', 'status', 'validUntil', DEVICES_USED, 'ownerType']}
      link={toLicense}
    />
  );
}

function Controls({ user }: { user: api.UserDetailView }): ReactNode {
  const { id } = user;
  const needs = user.role === 'user' ? 'users:write' : 'access:manage';
  return (
    <Group gap="xs">
      <Action
        needs="access:manage"
        label={t('Change role', '역할 변경')}
        fields={[ROLE, REASON]}
        initial={user}
        submit={api.adminUsersChangeRole.bind(null, id)}
      />
      {user.secondFactorEnabled && (
        <Action
          isDanger
          needs="access:manage"
          label={t('Reset second factor', '2단계 인증 초기화')}
          fields={[REASON]}
          submit={api.adminUsersResetSecondFactor.bind(null, id)}
        />
      )}
      {user.status === 'ACTIVE' ? (
        <Action
          isDanger
          needs={needs}
          label={t('Disable', '비활성화')}
          note={t(
            'They are signed out and cannot sign in. Licences and subscriptions stay.',
            '로그아웃되며 다시 로그인할 수 없습니다. 라이선스와 구독은 유지됩니다.',
          )}
          fields={[REASON]}
          submit={api.adminUsersDisable.bind(null, id)}
        />
      ) : (
        <Action
          needs={needs}
          label={t('Enable', '활성화')}
          fields={[REASON]}
          submit={api.adminUsersEnable.bind(null, id)}
        />
      )}
    </Group>
  );
}
