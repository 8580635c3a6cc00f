import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { Action } from '../../kit/action';
import { choice, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Facts } from '../../kit/value';
import { t } from '../../words/language';

const FILTERS = [choice('store', ['GUMROAD', 'LATPEED']), text('email')];

function raw(delivery: api.RawStoreDeliveryView): ReactNode {
  return (
    <>
      <Facts of={delivery} show={['status', 'reason', 'signature', 'service', 'plan']} />
      <Code block className="lines">
        {delivery.body}
      </Code>
    </>
  );
}

export function Stores(): ReactNode {
  return (
    <Page title={t('Gumroad and Latpeed', 'Gumroad · 래피드')}>
      <Section title={t('Deliveries', '수신 내역')}>
        <List
          load={api.adminStoresSearch}
          size={10}
          filters={[...FILTERS, choice('status', ['PENDING', 'APPLIED', 'IGNORED', 'FAILED'])]}
          columns={['createdAt', 'store', 'email', 'status', 'message']}
          actions={({ id, status }) => (
            <>
              <Action
                isQuiet
                isWide
                label={t('Inspect', '보기')}
                submit={() => api.adminStoresGet(id)}
                result={raw}
              />
              {status !== 'APPLIED' && (
                <Action
                  needs="billing:write"
                  label={t('Replay', '재처리')}
                  note={t(
                    'Name a service or plan only if the delivery lacks the right one.',
                    '수신 내용의 서비스나 요금제가 잘못된 경우에만 입력하세요.',
                  )}
                  fields={[text('service'), choice('plan', ['BASIC', 'PRO'])]}
                  submit={api.adminStoresReplay.bind(null, id)}
                />
              )}
            </>
          )}
        />
      </Section>
      <Section title={t('Purchases', '구매')}>
        <List
          name="purchases"
          load={api.adminStoresSearchPurchases}
          size={10}
          filters={[...FILTERS, choice('status', ['WAITING', 'GRANTED', 'ENDED', 'WITHDRAWN'])]}
          columns={['email', 'store', 'planCode', 'status', 'payments', 'paidUntil', 'licenseId']}
        />
      </Section>
    </Page>
  );
}
