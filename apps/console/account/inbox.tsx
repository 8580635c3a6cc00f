import { Anchor, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { refresh } from '../data/queries';
import { Action } from '../kit/action';
import { choice } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section, To } from '../kit/page';
import { LABELS } from '../words/labels';
import { language, t } from '../words/language';

export function Inbox(): ReactNode {
  return (
    <Page
      title={t('Inbox', '알림함')}
      actions={
        <Action label={t('Mark all as read', '모두 읽음으로 표시')} submit={() => api.noticesReadAll()} />
      }
    >
      <Section>
        <List
          load={api.noticesList}
          fixed={{ language }}
          filters={[choice('unread', [{ value: 'true', label: t('Unread', '읽지 않음') }])]}
          columns={[[LABELS.subject, (notice) => <Notice notice={notice} />], 'createdAt']}
          empty={t('No notices.', '알림이 없습니다.')}
        />
      </Section>
    </Page>
  );
}

function Notice({ notice }: { notice: api.NoticeView }): ReactNode {
  const { id, subject, text, readAt, licenseId, orderId, subscriptionId } = notice;
  // If this fails the notice stays unread, which is all that there is to say.
  const markRead = (): unknown => readAt ?? api.noticesRead(id).then(refresh, () => undefined);
  // Only this server's own links, such as one that pays an invoice: a device's name is in here too.
  const parts = text.split(/(https?:\/\/\S+)/).map((part, index) =>
    part.startsWith(`${location.origin}/pay?`) ? (
      <Anchor key={index} href={part} inherit underline="always">
        {t('Pay', '결제하기')}
      </Anchor>
    ) : (
      part
    ),
  );
  return (
    <details onToggle={markRead}>
      <Text component="summary" size="sm" fw={readAt ? 400 : 700} style={{ cursor: 'pointer' }}>
        {subject}
      </Text>
      <Text size="sm" className="lines" my="xs">
        {parts}
      </Text>
      <Group>
        {licenseId && <To to={`/account/licenses/${licenseId}`}>{LABELS.licenseId}</To>}
        {subscriptionId && <To to={`/account/subscriptions/${subscriptionId}`}>{LABELS.subscriptionId}</To>}
        {orderId && <To to={`/orders/${orderId}`}>{LABELS.orderId}</To>}
      </Group>
    </details>
  );
}
