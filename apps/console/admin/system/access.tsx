import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useMe } from '../../data/viewer';
import { Action } from '../../kit/action';
import { flag, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Secret } from '../../kit/secret';
import { t } from '../../words/language';
import { EDIT } from '../fields';
import { several, words } from '../inputs';

const needs = 'access:manage';
const CLIENT_FIELDS = [text('name', REQUIRED), words('redirectUris'), flag('deviceFlow')];

export function Access(): ReactNode {
  const scopes = [
    ...new Set([...useMe().permissions.filter((permission) => permission !== needs), 'usage:write']),
  ];
  const newKey = (
    <Action
      isPrimary
      needs={needs}
      label={t('New key', '키 만들기')}
      fields={[text('name', REQUIRED), several('scopes', scopes)]}
      submit={api.apiKeysCreate}
      result={({ key }) => <Secret value={key} />}
    />
  );
  const newClient = (
    <Action
      needs={needs}
      label={t('New client', '클라이언트 등록')}
      fields={[text('clientId', REQUIRED), ...CLIENT_FIELDS, flag('confidential')]}
      submit={api.oAuthClientsRegister}
      result={({ clientSecret }) =>
        clientSecret ? (
          <Secret value={clientSecret} />
        ) : (
          <Text>{t('It is registered.', '등록되었습니다.')}</Text>
        )
      }
    />
  );
  return (
    <Page title={t('API keys and clients', 'API 키와 클라이언트')}>
      <Section title={t('API keys', 'API 키')} actions={newKey}>
        <List
          name="keys"
          load={api.apiKeysList}
          columns={['name', 'prefix', 'scopes', 'lastUsedAt', 'revokedAt']}
          actions={({ id, revokedAt }) =>
            !revokedAt && (
              <Action
                isDanger
                needs={needs}
                label={t('Revoke', '폐기')}
                note={t('Whatever uses it stops working at once.', '이 키를 쓰는 연동이 즉시 중단됩니다.')}
                submit={(_body, call) => api.apiKeysRevoke(id, call)}
              />
            )
          }
        />
      </Section>
      <Section title={t('OAuth clients', 'OAuth 클라이언트')} actions={newClient}>
        <List
          name="clients"
          load={api.oAuthClientsList}
          columns={['name', 'clientId', 'redirectUris', 'deviceFlow', 'confidential']}
          actions={(client) => (
            <>
              <Action
                needs={needs}
                label={EDIT}
                fields={CLIENT_FIELDS}
                initial={client}
                submit={api.oAuthClientsEdit.bind(null, client.id)}
              />
              <Action
                isDanger
                needs={needs}
                label={t('Delete', '삭제')}
                note={t(
                  'Everyone who signed in through it is signed out.',
                  '이 클라이언트로 로그인한 사용자가 모두 로그아웃됩니다.',
                )}
                submit={(_body, call) => api.oAuthClientsDelete(client.id, call)}
              />
            </>
          )}
        />
      </Section>
    </Page>
  );
}
