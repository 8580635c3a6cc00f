import { Alert, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { Action, sayDone } from '../../kit/action';
import { Form } from '../../kit/form';
import { choice, file, REQUIRED } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { Facts } from '../../kit/value';
import { count } from '../../words/format';
import { t } from '../../words/language';
import { CsvExport } from '../columns';
import { SEARCH } from '../fields';

interface Upload {
  file?: File;
  dateOrder?: 'DMY' | 'MDY';
}

const needs = 'licenses:write';
const IMPORT = t('Import licences', '라이선스 가져오기');

function send({ file: chosen, dateOrder }: Upload, dryRun: boolean): Promise<api.ImportReportView> {
  if (!chosen) return Promise.reject(new Error(t('Choose a file.', '파일을 선택해 주세요.')));
  return api.adminImportsImport(chosen, { dryRun, dateOrder }, { headers: { 'Content-Type': 'text/csv' } });
}

export function ImportExport(): ReactNode {
  const check = (
    <Action
      isWide
      isPrimary
      needs={needs}
      label={t('Check a file', '파일 검사')}
      fields={[
        file('.csv,.tsv,.txt', REQUIRED),
        choice('dateOrder', ['DMY', 'MDY'], { blank: t('The file has no such dates', '해당 없음') }),
      ]}
      submit={async (upload: Upload) => ({ upload, report: await send(upload, true) })}
      result={({ upload, report }, close) => <DryRun upload={upload} report={report} close={close} />}
    />
  );
  return (
    <Page title={t('Import and export', '가져오기 · 내보내기')}>
      <Section title={IMPORT} actions={check}>
        <Text size="sm">
          {t(
            'A CSV file of up to 50 MB, with the columns email, planCode, validFrom and validUntil. It is checked first, imported whole or not at all, and safe to repeat.',
            '이메일, 플랜 코드, 시작일, 종료일 열이 있는 50 MB 이하의 CSV 파일을 가져옵니다. 먼저 검사한 뒤 전부 가져오거나 하나도 가져오지 않으며, 다시 실행해도 중복되지 않습니다.',
          )}
        </Text>
      </Section>
      <Section title={t('Waiting for an account', '가입을 기다리는 라이선스')}>
        <List
          load={api.adminImportsListWaiting}
          filters={[SEARCH]}
          columns={['email', 'planName', 'validFrom', 'seats', 'createdAt']}
          actions={({ id }) => (
            <Action
              isDanger
              needs={needs}
              label={t('Delete', '삭제')}
              submit={(_body, call) => api.adminImportsDeleteWaiting(id, call)}
            />
          )}
        />
      </Section>
      <Section
        title={t('Export', '내보내기')}
        intro={t(
          'Everything, as CSV for Excel. To export a part, filter its list and export from there.',
          '전체 데이터를 Excel용 CSV로 내려받습니다. 일부만 필요하면 각 목록에서 조회한 뒤 내보내세요.',
        )}
      >
        <Group gap="xs">
          <CsvExport of="licenses" label={t('Licences', '라이선스')} />
          <CsvExport of="payments" label={t('Payments', '결제')} />
          <CsvExport of="invoices" label={t('Invoices', '청구서')} />
          <CsvExport of="audit" label={t('Audit trail', '감사 기록')} />
        </Group>
      </Section>
    </Page>
  );
}

function DryRun({
  upload,
  report,
  close,
}: {
  upload: Upload;
  report: api.ImportReportView;
  close: () => void;
}): ReactNode {
  const findings = [...report.errors, ...report.warnings];
  const importAll = async (): Promise<void> => {
    const { errors, imported } = await send(upload, false);
    if (errors[0]) throw new Error(`${t('Line', '행')} ${errors[0].line}: ${errors[0].message}`);
    sayDone(t(`${count(imported)} rows are imported.`, `${count(imported)}행을 가져왔습니다.`));
  };
  return (
    <>
      {report.errorCount > 0 && (
        <Alert color="red">
          {t(
            'Nothing can be imported until these lines are corrected.',
            '아래 행을 고쳐야 가져올 수 있습니다.',
          )}
        </Alert>
      )}
      <Facts
        of={report}
        show={['imported', 'issued', 'waiting', 'alreadyImported', 'errorCount', 'warningCount']}
      />
      {findings.length > 0 && <Rows rows={findings} columns={['line', 'message']} />}
      {report.errorCount === 0 && report.file && (
        <>
          <Text size="sm" fw={600}>
            {t('The first rows, as they were read', '읽어 들인 첫 행')}
          </Text>
          <Rows
            rows={report.file.firstRows}
            columns={['line', 'email', 'planCode', 'validFrom', 'validUntil', 'seats']}
          />
          <Form label={IMPORT} submit={importAll} onDone={close} onCancel={close} />
        </>
      )}
    </>
  );
}
