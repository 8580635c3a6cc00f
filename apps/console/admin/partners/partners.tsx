import type { ReactNode } from 'react';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { choice, EMAIL, NULLABLE, REASON, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Facts } from '../../kit/value';
import { PartnerFigures, REFERRED } from '../../shared/figures';
import { REFERRAL_STATUSES } from '../../shared/statuses';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { EDIT, SEARCH } from '../fields';
import { Entries, KIND } from './commissions';

const needs = 'billing:write';
const NAME = text('name', NULLABLE);

export function Partners(): ReactNode {
  const invite = (
    <Action
      isPrimary
      needs={needs}
      label={t('Invite', '초대')}
      fields={[
        KIND,
        EMAIL,
        NAME,
        text('code', {
          label: LABELS.referralCode,
          hint: t('Blank for a random one', '비워 두면 자동 생성'),
        }),
      ]}
      initial={{ kind: 'PARTNER' }}
      submit={api.adminPartnersCreate}
    />
  );
  return (
    <Page title={t('Partners and sales staff', '파트너와 영업 담당')} actions={invite}>
      <Section>
        <List
          load={api.adminPartnersSearch}
          filters={[SEARCH, KIND, choice('status', ['INVITED', 'ACTIVE', 'DEACTIVATED'])]}
          columns={['email', 'name', 'kind', 'code', 'status']}
          link={({ id }) => `/admin/partners/${id}`}
        />
      </Section>
    </Page>
  );
}

export function PartnerPage(): ReactNode {
  const partner = useData(api.adminPartnersGet, useId());
  const { id, status } = partner;
  const actions = (
    <>
      <Action
        needs={needs}
        label={EDIT}
        fields={[
          status === 'INVITED' && EMAIL,
          NAME,
          text('code', { ...REQUIRED, label: LABELS.referralCode }),
        ]}
        initial={partner}
        submit={api.adminPartnersEdit.bind(null, id)}
      />
      {status === 'INVITED' && (
        <Action
          needs={needs}
          label={t('Invite again', '다시 초대')}
          submit={() => api.adminPartnersInvite(id)}
        />
      )}
      {status === 'DEACTIVATED' ? (
        <Action
          needs={needs}
          label={t('Reactivate', '다시 활성화')}
          fields={[text('reason')]}
          submit={api.adminPartnersReactivate.bind(null, id)}
        />
      ) : (
        <Action
          isDanger
          needs={needs}
          label={t('Deactivate', '비활성화')}
          note={t(
            'Their code stops working and they earn no more. What has accrued stays.',
            '추천 코드가 중지되고 수수료가 더 쌓이지 않습니다. 이미 쌓인 수수료는 유지됩니다.',
          )}
          fields={[REASON]}
          submit={api.adminPartnersDeactivate.bind(null, id)}
        />
      )}
    </>
  );
  return (
    <Page title={partner.name ?? partner.email ?? partner.code} actions={actions}>
      <Section>
        <Facts of={partner} show={['status', 'kind', 'email', 'code', 'userId']} />
      </Section>
      <PartnerFigures partner={partner} />
      <Section title={t('Customers', '고객')}>
        <List<api.StaffReferralView, { status?: api.ReferralView['status'] }>
          name="customers"
          load={api.adminPartnersCustomers.bind(null, id)}
          size={10}
          filters={[choice('status', REFERRAL_STATUSES)]}
          columns={[REFERRED, 'planName', 'status', 'validUntil', 'licenseId']}
        />
      </Section>
      <Section title={t('Commission', '수수료')}>
        <Entries partnerId={id} />
      </Section>
    </Page>
  );
}
