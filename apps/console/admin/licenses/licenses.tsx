import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { Action } from '../../kit/action';
import { choice, moment, number, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { LICENSE_STATUSES } from '../../shared/statuses';
import { t } from '../../words/language';
import { CsvExport, LICENSE_COLUMNS, toLicense } from '../columns';
import { PLAN, USAGE_CATEGORY } from '../fields';
import { OWNER } from './owner-input';

export function Licenses(): ReactNode {
  return (
    <Page title={t('Licences', '라이선스')} actions={<IssueLicense />}>
      <Section>
        <List
          load={api.adminLicensesSearch}
          filters={[text('email'), text('licenseKey'), PLAN, choice('status', LICENSE_STATUSES)]}
          tools={(filters) => <CsvExport of="licenses" filters={filters} />}
          columns={LICENSE_COLUMNS}
          link={toLicense}
        />
      </Section>
    </Page>
  );
}

export function IssueLicense({
  owner,
}: {
  owner?: Pick<api.IssueRequest, 'ownerType' | 'ownerId'>;
}): ReactNode {
  const navigate = useNavigate();
  const byPlan = { hint: t("Blank for the plan's duration", '비워 두면 요금제의 기간') };
  return (
    <Action
      isPrimary={!owner}
      needs="licenses:write"
      label={t('Issue a licence', '라이선스 발급')}
      fields={[
        ...(owner ? [] : OWNER),
        PLAN,
        number('seats'),
        USAGE_CATEGORY,
        moment('validFrom'),
        moment('validUntil', byPlan),
        text('reason'),
      ]}
      initial={{ ownerType: 'USER', usageCategory: 'COMMERCIAL' }}
      submit={(body: api.IssueRequest) => api.adminLicensesIssue({ ...body, ...owner })}
      onDone={(license) => navigate(toLicense(license))}
    />
  );
}
