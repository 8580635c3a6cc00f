import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { flag, moment, NULLABLE, number, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Secret } from '../../kit/secret';
import { Facts } from '../../kit/value';
import { t } from '../../words/language';
import { PLAN_NAME } from '../columns';
import { EDIT, PLAN, UNLIMITED, USAGE_CATEGORY } from '../fields';

const needs = 'licenses:write';
const FIELDS = [
  text('name', REQUIRED),
  PLAN,
  USAGE_CATEGORY,
  text('emailDomain', NULLABLE),
  moment('validFrom', NULLABLE),
  moment('validUntil', NULLABLE),
  number('totalLimit', UNLIMITED),
  number('perUserLimit'),
  flag('isActive'),
];
const toCampaign = ({ id }: { id: string }): string => `/admin/campaigns/${id}`;

export function Campaigns(): ReactNode {
  const navigate = useNavigate();
  const create = (
    <Action
      isWide
      isPrimary
      needs={needs}
      label={t('New campaign', '캠페인 만들기')}
      fields={FIELDS}
      initial={{ usageCategory: 'EDUCATION', perUserLimit: 1, isActive: true }}
      submit={api.adminCampaignsCreate}
      onDone={(campaign) => navigate(toCampaign(campaign))}
    />
  );
  return (
    <Page title={t('Redeem campaigns', '리딤 캠페인')} actions={create}>
      <Section>
        <List
          load={api.adminCampaignsList}
          columns={['name', PLAN_NAME, 'claimCount', 'totalLimit', 'validUntil', 'isActive']}
          link={toCampaign}
        />
      </Section>
    </Page>
  );
}

export function CampaignPage(): ReactNode {
  const campaign = useData(api.adminCampaignsGet, useId());
  const { id } = campaign;
  const addCodes = (
    <Action<api.NewCodesRequest, api.NewCodesView>
      isPrimary
      needs={needs}
      label={t('Make codes', '코드 만들기')}
      fields={[
        number('count', { when: (values) => !values.code }),
        text('code', { label: t('Or one code of your own', '또는 직접 정한 코드') }),
        number('maxUses', UNLIMITED),
      ]}
      initial={{ count: 10, maxUses: 1 }}
      submit={api.adminCampaignsAddCodes.bind(null, id)}
      result={({ items }) => (
        <Secret value={items.map(({ code }) => code).join('\n')} fileName="redeem-codes.txt" />
      )}
    />
  );
  return (
    <Page
      title={campaign.name}
      actions={
        <Action
          isWide
          needs={needs}
          label={EDIT}
          fields={FIELDS}
          initial={campaign}
          submit={api.adminCampaignsEdit.bind(null, id)}
        />
      }
    >
      <Section>
        <Facts
          of={campaign}
          show={[
            PLAN_NAME,
            'isActive',
            'usageCategory',
            'emailDomain',
            'validFrom',
            'validUntil',
            'claimCount',
            'totalLimit',
            'perUserLimit',
          ]}
        />
      </Section>
      <Section title={t('Codes', '코드')} actions={addCodes}>
        <List<api.CodeView>
          name="codes"
          load={api.adminCampaignsCodes.bind(null, id)}
          size={10}
          columns={['hint', 'useCount', 'maxUses', 'isActive']}
          actions={(code) =>
            code.isActive && (
              <Action
                isDanger
                needs={needs}
                label={t('Withdraw', '회수')}
                submit={(_body, call) => api.adminCampaignsWithdrawCode(id, code.id, call)}
              />
            )
          }
        />
      </Section>
      <Section title={t('Claims', '등록 내역')}>
        <List
          name="claims"
          load={api.adminCampaignsClaims.bind(null, id)}
          size={10}
          columns={['createdAt', 'userId', 'licenseId']}
        />
      </Section>
    </Page>
  );
}
