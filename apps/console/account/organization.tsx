import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../data/address';
import { useData } from '../data/queries';
import { useMe } from '../data/viewer';
import { Action } from '../kit/action';
import { choice, EMAIL, PASSWORD, REQUIRED } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { Facts } from '../kit/value';
import { DEVICES_USED } from '../shared/license-parts';
import { t } from '../words/language';
import { ORGANIZATION_FIELDS } from './organizations';

const ROLE = choice('role', ['member', 'admin'], REQUIRED);

export function OrganizationPage(): ReactNode {
  const [organization, me, navigate] = [useData(api.organizationsGet, useId()), useMe(), useNavigate()];
  const { id, name, role } = organization;
  const [manages, toList] = [role !== 'member', (): unknown => navigate('/account/organizations')];
  const invite = manages && (
    <Action
      isPrimary
      label={t('Invite', '초대')}
      fields={[EMAIL, ROLE]}
      initial={{ role: 'member' }}
      submit={api.invitationsInvite.bind(null, id)}
    />
  );
  return (
    <Page title={name}>
      <Section>
        <Facts of={organization} show={['role', 'countryCode', 'billingEmail', 'businessNumber']} />
        <Group gap="xs">
          {manages && (
            <Action
              label={t('Edit', '수정')}
              fields={ORGANIZATION_FIELDS}
              initial={organization}
              submit={api.organizationsEdit.bind(null, id)}
            />
          )}
          {role === 'owner' ? (
            <Action
              isDanger
              label={t('Close the organization', '조직 폐쇄')}
              note={t(
                'Its licences and subscriptions end for good, without a refund.',
                '라이선스와 구독이 환불 없이 영구히 종료됩니다.',
              )}
              fields={[me.hasPassword && PASSWORD]}
              submit={api.organizationsDelete.bind(null, id)}
              onDone={toList}
            />
          ) : (
            <Action
              isDanger
              label={t('Leave', '탈퇴')}
              note={t('You lose the use of its licences.', '이 조직의 라이선스를 쓸 수 없게 됩니다.')}
              submit={() => api.organizationsLeave(id)}
              onDone={toList}
            />
          )}
        </Group>
      </Section>
      <Section title={t('Members', '구성원')} actions={invite}>
        <List<api.MemberView>
          name="members"
          load={api.organizationsListMembers.bind(null, id)}
          columns={['name', 'email', 'role', 'joinedAt']}
          actions={(member) =>
            manages &&
            member.userId !== me.id &&
            member.role !== 'owner' && <MemberControls organization={organization} member={member} />
          }
        />
      </Section>
      {manages && (
        <Section title={t('Open invitations', '보낸 초대')}>
          <List<api.InvitationView>
            name="invitations"
            load={api.invitationsSent.bind(null, id)}
            columns={['email', 'role', 'expiresAt']}
            actions={(invitation) => (
              <Action
                label={t('Withdraw', '취소')}
                submit={() => api.invitationsWithdraw(id, invitation.id)}
              />
            )}
          />
        </Section>
      )}
      <OrganizationLicenses id={id} manages={manages} />
    </Page>
  );
}

function MemberControls({
  organization: { id, role },
  member,
}: {
  organization: api.AffiliationView;
  member: api.MemberView;
}): ReactNode {
  const { userId } = member;
  const who = member.email ?? member.name ?? '';
  return (
    <>
      <Action
        label={t('Change role', '역할 변경')}
        fields={[ROLE]}
        initial={member}
        submit={api.organizationsChangeRole.bind(null, id, userId)}
      />
      {role === 'owner' && (
        <Action
          label={t('Make owner', '소유권 이전')}
          note={t(`${who} becomes the owner in your place.`, `${who} 님이 나를 대신해 소유자가 됩니다.`)}
          submit={() => api.organizationsTransfer(id, { userId })}
        />
      )}
      <Action
        isDanger
        label={t('Remove', '내보내기')}
        note={t(`${who} loses their seats and devices.`, `${who} 님의 좌석과 기기가 해제됩니다.`)}
        submit={() => api.organizationsRemove(id, userId)}
      />
    </>
  );
}

function OrganizationLicenses({ id, manages }: { id: string; manages: boolean }): ReactNode {
  const licenses = useData(api.licensesMine).licenses.filter(({ ownerId }) => ownerId === id);
  const trials = useData(api.catalogShow).products.filter(
    (product) => product.organizationTrial && !licenses.some(({ productId }) => productId === product.id),
  );
  const start =
    manages &&
    trials.map(({ code, name }) => (
      <Action
        key={code}
        label={t(`Try ${name}`, `${name} 체험`)}
        submit={() => api.seatsStartTrial(id, { productCode: code })}
      />
    ));
  return (
    <Section title={t('Licences and seats', '라이선스와 좌석')} actions={start}>
      <Rows
        rows={licenses}
        columns={['planName', 'status', 'validUntil', 'seats', 'seating', DEVICES_USED]}
        link={(license) => `/account/licenses/${license.id}`}
        empty={t(
          'None yet. Choose this organization at checkout.',
          '아직 없습니다. 주문할 때 청구 대상을 이 조직으로 선택하세요.',
        )}
      />
    </Section>
  );
}
