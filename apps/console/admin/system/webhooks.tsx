import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { useMe } from '../../data/viewer';
import { Action } from '../../kit/action';
import type { FieldOf } from '../../kit/field';
import { choice, flag, moment, NULLABLE, number, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { Secret } from '../../kit/secret';
import { Facts } from '../../kit/value';
import { t } from '../../words/language';
import { EDIT } from '../fields';
import { several } from '../inputs';

const needs = 'access:manage';
const DELIVERIES = t('Deliveries', '전송 내역');

const showSecret = ({ secret }: { secret: string }): ReactNode => <Secret value={secret} />;

function useEndpointFields(): FieldOf<api.NewWebhookEndpointRequest>[] {
  const types = useData(api.webhookEventsList)
    .items.map(({ type }) => type)
    .filter((type) => !type.startsWith('webhook.'));
  const families = new Set(types.map((type) => type.replace(/\..*/, '.*')));
  return [
    text('url', REQUIRED),
    text('description', NULLABLE),
    several('events', ['*', ...families, ...types]),
    flag('isActive'),
  ];
}

export function Webhooks(): ReactNode {
  const [fields, { permissions }] = [useEndpointFields(), useMe()];
  return (
    <Page
      title={t('Webhooks', '웹훅')}
      actions={
        <Action
          isPrimary
          needs={needs}
          label={t('New endpoint', '엔드포인트 추가')}
          fields={fields}
          initial={{ events: ['*'], isActive: true }}
          submit={api.webhookEndpointsCreate}
          result={showSecret}
        />
      }
    >
      {permissions.includes(needs) && (
        <Section title={t('Endpoints', '엔드포인트')}>
          <List
            name="endpoints"
            load={api.webhookEndpointsList}
            columns={['url', 'description', 'events', 'isActive', 'pendingDeliveries']}
            link={({ id }) => `/admin/webhooks/${id}`}
          />
        </Section>
      )}
      <Section title={DELIVERIES}>
        <Deliveries />
      </Section>
    </Page>
  );
}

export function WebhookPage(): ReactNode {
  const [endpoint, fields, navigate] = [
    useData(api.webhookEndpointsGet, useId()),
    useEndpointFields(),
    useNavigate(),
  ];
  const { id } = endpoint;
  const actions = (
    <>
      <Action
        needs={needs}
        label={EDIT}
        fields={fields}
        initial={endpoint}
        submit={api.webhookEndpointsEdit.bind(null, id)}
      />
      <Action
        isWide
        needs={needs}
        label={t('Send a test', '테스트 전송')}
        submit={() => api.webhookEndpointsTest(id)}
        result={inspect}
      />
      <Action
        needs={needs}
        label={t('Replay failures', '실패 건 재전송')}
        fields={[moment('from')]}
        submit={api.webhookEndpointsReplayFailed.bind(null, id)}
      />
      <Action<api.WebhookRotationRequest, api.WebhookEndpointSecretView>
        isDanger
        needs={needs}
        label={t('Rotate the secret', '시크릿 교체')}
        fields={[number('overlapHours')]}
        initial={{ overlapHours: 24 }}
        submit={api.webhookEndpointsRotateSecret.bind(null, id)}
        result={showSecret}
      />
      <Action
        isDanger
        needs={needs}
        label={t('Delete', '삭제')}
        note={t('Its pending deliveries are cancelled.', '대기 중인 전송은 취소됩니다.')}
        submit={(_body, call) => api.webhookEndpointsDelete(id, call)}
        onDone={() => navigate('/admin/webhooks')}
      />
    </>
  );
  return (
    <Page title={endpoint.description ?? t('Endpoint', '엔드포인트')} intro={endpoint.url} actions={actions}>
      <Section>
        <Facts of={endpoint} show={['isActive', 'events', 'pendingDeliveries', 'createdAt']} />
      </Section>
      <Section title={DELIVERIES}>
        <Deliveries endpointId={id} />
      </Section>
    </Page>
  );
}

function inspect({ payload, attempts }: api.WebhookDeliveryDetailView): ReactNode {
  return (
    <>
      <Rows
        rows={attempts}
        columns={['createdAt', 'responseStatus', 'error', 'durationMs', 'responseBody']}
        empty={t('Not tried yet.', '아직 시도하지 않았습니다.')}
      />
      <Code block className="lines">
        {JSON.stringify(payload, null, 2)}
      </Code>
    </>
  );
}

function Deliveries({ endpointId }: { endpointId?: string }): ReactNode {
  return (
    <List
      load={api.webhookDeliveriesSearch}
      fixed={{ endpointId }}
      filters={[choice('status', ['PENDING', 'DELIVERED', 'FAILED', 'CANCELED']), text('eventType')]}
      columns={[
        'createdAt',
        'eventType',
        'status',
        'attemptCount',
        'lastResponseStatus',
        'lastError',
        'nextAttemptAt',
      ]}
      actions={({ id }) => (
        <>
          <Action
            isQuiet
            isWide
            label={t('Inspect', '보기')}
            submit={() => api.webhookDeliveriesGet(id)}
            result={inspect}
          />
          <Action
            needs={needs}
            label={t('Replay', '재전송')}
            submit={() => api.webhookDeliveriesReplay(id)}
          />
        </>
      )}
    />
  );
}
