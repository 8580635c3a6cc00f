import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { saveJson } from '../data/files';
import { refresh } from '../data/queries';
import { signOut, useMe } from '../data/viewer';
import { Action, sayDone } from '../kit/action';
import { Form } from '../kit/form';
import { choice, EMAIL, flag, MAILED_CODE, NULLABLE, PASSWORD, REQUIRED, text } from '../kit/inputs';
import { Page, Section } from '../kit/page';
import { COUNTRY } from '../sign-in/sign-up';
import { LABELS } from '../words/labels';
import { t } from '../words/language';

const SAVE = t('Save', '저장');
const PREFERENCES = (
  ['expiryReminders', 'newDeviceAlerts', 'quotaAlerts', 'marketingMail', 'showEmailToMembers'] as const
).map((name) => flag(name));

export function Profile(): ReactNode {
  const me = useMe();
  const saved = async (): Promise<void> => {
    sayDone(t('Saved.', '저장되었습니다.'));
    await refresh();
  };
  const move = (
    <Action
      label={t('Change', '변경')}
      fields={[{ ...EMAIL, label: t('New address', '새 이메일') }, me.hasPassword && PASSWORD]}
      submit={async (body: api.EmailChangeRequest) => api.accountChangeEmail(body).then(() => body.email)}
      result={(email, close) => (
        <Form
          label={t('Confirm', '확인')}
          fields={[
            { ...MAILED_CODE, hint: t(`We have written to ${email}.`, `${email} 주소로 메일을 보냈습니다.`) },
          ]}
          submit={({ code }: { code: string }) => api.accountConfirmEmail({ email, code })}
          onDone={close}
        />
      )}
    />
  );
  return (
    <Page title={t('Profile', '프로필')}>
      <Section title={t('About you', '기본 정보')}>
        <Form
          isWide
          label={SAVE}
          fields={[
            text('name', NULLABLE),
            text('phone', NULLABLE),
            COUNTRY,
            choice('language', ['ko', 'en'], { ...REQUIRED, label: t('Language of mail', '메일 언어') }),
          ]}
          initial={me}
          submit={api.accountEdit}
          onDone={saved}
        />
      </Section>
      <Section title={LABELS.email} actions={move}>
        <Text>{me.email}</Text>
      </Section>
      <Section title={t('Mail and privacy', '메일 수신과 공개 범위')}>
        <Form isWide label={SAVE} fields={PREFERENCES} initial={me} submit={api.accountEdit} onDone={saved} />
      </Section>
      <Section title={t('Your data', '내 데이터')}>
        <Group gap="xs">
          <Action
            isQuiet
            label={t('Download my data', '내 데이터 내려받기')}
            submit={async () => saveJson('my-data.json', await api.accountExport())}
          />
          <Action
            isDanger
            label={t('Delete my account', '회원 탈퇴')}
            note={t(
              'Your licences and subscriptions end now, without a refund, and your personal details are erased. This cannot be undone.',
              '라이선스와 구독이 환불 없이 즉시 종료되고 개인정보가 삭제됩니다. 되돌릴 수 없습니다.',
            )}
            fields={[me.hasPassword && PASSWORD]}
            submit={api.accountDelete}
            onDone={signOut}
          />
        </Group>
      </Section>
    </Page>
  );
}
