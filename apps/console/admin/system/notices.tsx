import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { Action } from '../../kit/action';
import { choice } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { language, t } from '../../words/language';

export function Notices(): ReactNode {
  return (
    <Page
      title={t('Notices', '알림')}
      intro={t(
        'What customers were told, and what became of the mail.',
        '고객에게 보낸 알림과 메일 발송 결과입니다.',
      )}
    >
      <Section>
        <NoticeList />
      </Section>
    </Page>
  );
}

export function NoticeList({ ownerId }: { ownerId?: string }): ReactNode {
  return (
    <List
      load={api.noticesSearch}
      fixed={{ ownerId, language }}
      filters={[choice('mailStatus', ['PENDING', 'SENT', 'TURNED_OFF', 'OUTDATED', 'FAILED'])]}
      columns={['createdAt', 'subject', 'ownerId', 'mailStatus', 'mailError']}
      actions={({ id, text, mailStatus }) => (
        <>
          <Action
            isQuiet
            label={t('Read', '보기')}
            submit={() => Promise.resolve(text)}
            result={() => (
              <Text size="sm" className="lines">
                {text}
              </Text>
            )}
          />
          {(mailStatus === 'SENT' || mailStatus === 'FAILED') && (
            <Action
              needs="users:write"
              label={t('Send again', '다시 보내기')}
              submit={() => api.noticesResend(id)}
            />
          )}
        </>
      )}
    />
  );
}
