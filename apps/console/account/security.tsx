import { Code, Group, Text } from '@mantine/core';
import Bowser from 'bowser';
import { QRCodeSVG } from 'qrcode.react';
import { type ReactNode, useState } from 'react';
import * as api from '#api';
import { useData } from '../data/queries';
import { leaveFor, useMe } from '../data/viewer';
import { Action } from '../kit/action';
import { Form } from '../kit/form';
import { newPassword, OTP, PASSWORD } from '../kit/inputs';
import { List } from '../kit/list';
import { Page, Section } from '../kit/page';
import { Rows } from '../kit/rows';
import { Secret } from '../kit/secret';
import { LABELS } from '../words/labels';
import { t } from '../words/language';
import { term } from '../words/terms';

export function Security(): ReactNode {
  const { hasPassword, secondFactorEnabled } = useMe();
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
      <Section
        title={LABELS.secondFactorEnabled}
        intro={
          secondFactorEnabled
            ? t('On. Every sign-in asks for a code.', '사용 중입니다. 로그인할 때마다 코드를 확인합니다.')
            : t(
                'Off. Turn it on to ask for a code from an authenticator app at every sign-in.',
                '사용하지 않고 있습니다. 켜면 로그인할 때마다 인증 앱의 코드를 확인합니다.',
              )
        }
      >
        <Group gap="xs">
          {secondFactorEnabled ? (
            <>
              <Action
                key="codes"
                label={t('New recovery codes', '복구 코드 재발급')}
                fields={[OTP]}
                submit={api.securityReplaceRecoveryCodes}
                result={recoveryCodes}
              />
              <Action
                key="off"
                isDanger
                label={t('Turn off', '끄기')}
                fields={[password, OTP]}
                submit={api.securityDisableSecondFactor}
              />
            </>
          ) : (
            <Action
              isPrimary
              label={t('Turn on', '켜기')}
              fields={[password]}
              submit={api.securityBeginSecondFactor}
              result={(enrolment) => <Enrolment {...enrolment} />}
            />
          )}
        </Group>
      </Section>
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

function recoveryCodes(answer: api.RecoveryCodesView): ReactNode {
  return (
    <>
      <Text size="sm">
        {t(
          'Each recovery code signs you in once, if you lose the app.',
          '인증 앱을 잃어버렸을 때 복구 코드로 한 번씩 로그인할 수 있습니다.',
        )}
      </Text>
      <Secret value={answer.recoveryCodes.join('\n')} fileName="recovery-codes.txt" />
    </>
  );
}

function Enrolment({ secret, uri }: api.EnrolmentView): ReactNode {
  const [codes, setCodes] = useState<api.RecoveryCodesView>();
  if (codes) return recoveryCodes(codes);
  return (
    <>
      <Text size="sm">
        {t(
          'Scan this with an authenticator app, or type the key into it. Then enter the code that it shows.',
          '인증 앱으로 QR 코드를 스캔하거나 키를 입력한 뒤, 앱에 표시된 코드를 입력하세요.',
        )}
      </Text>
      <QRCodeSVG value={uri} size={180} marginSize={2} title={t('QR code', 'QR 코드')} />
      <Code className="lines">{secret}</Code>
      <Form
        label={t('Confirm', '확인')}
        fields={[OTP]}
        submit={api.securityConfirmSecondFactor}
        onDone={setCodes}
      />
    </>
  );
}
