import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useData } from '../data/queries';
import { useMe } from '../data/viewer';
import { Action } from '../kit/action';
import { NULLABLE, REQUIRED, text } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { COUNTRY } from '../sign-in/sign-up';
import { t } from '../words/language';

export const ORGANIZATION_FIELDS = [
  text('name', REQUIRED),
  COUNTRY,
  text('billingEmail', NULLABLE),
  text('businessNumber', NULLABLE),
];

export function Organizations(): ReactNode {
  const [{ countryCode }, invitations, navigate] = [
    useMe(),
    useData(api.invitationsReceived).items,
    useNavigate(),
  ];
  const create = (
    <Action
      isPrimary
      label={t('New organization', '조직 만들기')}
      fields={ORGANIZATION_FIELDS}
      initial={{ countryCode }}
      submit={api.organizationsCreate}
      onDone={({ id }) => navigate(`/account/organizations/${id}`)}
    />
  );
  return (
    <Page
      title={t('Organizations', '조직')}
      intro={t(
        'An organization buys licences that its members share.',
        '조직으로 구매한 라이선스는 구성원이 함께 씁니다.',
      )}
      actions={create}
    >
      {invitations.length > 0 && (
        <Section title={t('Invitations', '받은 초대')}>
          <Rows
            rows={invitations}
            columns={['organizationName', 'role', 'expiresAt']}
            actions={({ id }) => (
              <>
                <Action isPrimary label={t('Accept', '수락')} submit={() => api.invitationsAccept(id)} />
                <Action label={t('Decline', '거절')} submit={() => api.invitationsDecline(id)} />
              </>
            )}
          />
        </Section>
      )}
      <Section>
        <List
          load={() => api.organizationsList()}
          columns={['name', 'role', 'billingEmail']}
          link={({ id }) => `/account/organizations/${id}`}
          empty={t('You are in no organization.', '소속된 조직이 없습니다.')}
        />
      </Section>
    </Page>
  );
}
