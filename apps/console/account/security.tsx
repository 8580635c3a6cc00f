import { Group, Text } from '@mantine/core';
import Bowser from 'bowser';
import { type ReactNode } from 'react';
import * as api from '#api';
import { useData } from '../data/queries';
import { leaveFor, useMe } from '../data/viewer';
import { Action } from '../kit/action';
import { newPassword, PASSWORD } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';
import { SecondFactor } from './second-factor';

export function Security(): ReactNode {
  const { hasPassword } = useMe();
  const password = hasPassword && PASSWORD;
  const [{ providers }, linked] = [useData(api.socialList), useData(api.securityListSocialAccounts).items];
  const logins = [...new Set([...providers, ...linked.map(({ provider }) => provider)])].map((provider) => ({
    id: provider,
    provider,
    isLinked: linked.some((one) => one.provider === provider),
  }));
  return (
    <Page title={t('Security', '보안')}>
      <Section
        title={LABELS.password}
        intro={t('Changing it signs you out everywhere else.', '변경하면 다른 모든 곳에서 로그아웃됩니다.')}
      >
        <Group>
          <Action
            label={
              hasPassword ? t('Change the password', '비밀번호 변경') : t('Set a password', '비밀번호 설정')
            }
            fields={[password, newPassword('newPassword')]}
            submit={api.accountChangePassword}
          />
        </Group>
      </Section>
      <SecondFactor />
      {logins.length > 0 && (
        <Section title={t('Linked logins', '연결된 로그인')}>
          <Rows
            rows={logins}
            columns={['provider', [t('Linked', '연결됨'), ({ isLinked }) => term(String(isLinked))]]}
            actions={({ provider, isLinked }) =>
              isLinked ? (
                <Action
                  key="unlink"
                  isDanger
                  label={t('Unlink', '연결 해제')}
                  fields={[password]}
                  submit={api.securityUnlink.bind(null, provider)}
                />
              ) : (
                <Action
                  key="link"
                  label={t('Link', '연결')}
                  fields={[password]}
                  submit={(body: api.LinkRequest) =>
                    api.securityLink(provider, { ...body, returnTo: '/account/security' })
                  }
                  onDone={({ url }) => leaveFor(url)}
                />
              )
            }
          />
        </Section>
      )}
      <Section
        title={t('Where you are signed in', '로그인된 곳')}
        actions={
          <Action
            isDanger
            label={t('Sign out all others', '다른 곳 모두 로그아웃')}
            note={t(
              'Your desktop applications will ask you to sign in again too.',
              '데스크톱 프로그램에서도 다시 로그인해야 합니다.',
            )}
            submit={() => api.securityEndOtherSignIns()}
          />
        }
      >
        <List
          load={api.securityListSignIns}
          columns={[
            [
              t('Browser or application', '브라우저 또는 프로그램'),
              ({ clientId, userAgent }) => clientId ?? browserName(userAgent),
            ],
            'method',
            'ip',
            'lastUsedAt',
          ]}
          actions={({ id, current }) =>
            current ? (
              <Text size="sm" c="dimmed">
                {t('This browser', '현재 브라우저')}
              </Text>
            ) : (
              <Action label={t('Sign out', '로그아웃')} submit={() => api.securityEndSignIn(id)} />
            )
          }
        />
      </Section>
    </Page>
  );
}

function browserName(userAgent: string | null): string | null {
  if (!userAgent) return null;
  const { browser, os } = Bowser.parse(userAgent);
  return [browser.name, os.name].filter(Boolean).join(' · ') || userAgent;
}
