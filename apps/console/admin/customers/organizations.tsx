import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { REASON } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { TabbedParts } from '../../kit/tabs';
import { Facts } from '../../kit/value';
import { DEVICES_USED } from '../../shared/license-parts';
import { t } from '../../words/language';
import { toLicense } from '../columns';
import { SEARCH } from '../fields';
import { IssueLicense } from '../licenses/licenses';
import { Timeline } from '../system/audit';
import { ownerTabs } from './owner-tabs';

export function Organizations(): ReactNode {
  return (
    <Page title={t('Organizations', '조직')}>
      <Section>
        <List
          load={api.adminOrganizationsSearch}
          filters={[SEARCH]}
          columns={['name', 'billingEmail', 'businessNumber', 'countryCode', 'createdAt']}
          link={({ id }) => `/admin/organizations/${id}`}
        />
      </Section>
    </Page>
  );
}

export function OrganizationPage(): ReactNode {
  const organization = useData(api.adminOrganizationsGet, useId());
  const { id } = organization;
  const owner = { ownerType: 'ORG', ownerId: id } as const;
  return (
    <Page title={organization.name}>
      <Section>
        <Facts of={organization} show={['billingEmail', 'businessNumber', 'countryCode', 'createdAt']} />
      </Section>
      <Section title={t('Members', '구성원')}>
        <List<api.MemberView>
          name="members"
          load={api.adminOrganizationsListMembers.bind(null, id)}
          columns={['email', 'name', 'role', 'joinedAt']}
          link={({ userId }) => `/admin/users/${userId}`}
          actions={({ userId, role }) =>
            role !== 'owner' && (
              <Action
                needs="users:write"
                label={t('Make owner', '소유자로 지정')}
                fields={[REASON]}
                submit={({ reason }: api.ReasonRequest) =>
                  api.adminOrganizationsAppointOwner(id, { userId, reason })
                }
              />
            )
          }
        />
      </Section>
      <Section title={t('Licences', '라이선스')} actions={<IssueLicense owner={owner} />}>
        <List
          name="licenses"
          load={api.adminLicensesSearch}
          fixed={{ ownerId: id }}
          columns={['planName', 'status', 'validUntil', 'seats', DEVICES_USED]}
          link={toLicense}
        />
      </Section>
      <TabbedParts
        tabs={[
          [
            'timeline',
            t('Timeline', '타임라인'),
            <Section>
              <Timeline load={api.timelinesOfOwnerAsStaff.bind(null, id)} />
            </Section>,
          ],
          ...ownerTabs(owner),
        ]}
      />
    </Page>
  );
}
