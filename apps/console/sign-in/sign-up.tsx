import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Navigate, useLocation, useNavigate } from 'react-router';
import * as api from '#api';
import { useNext, withQuery } from '../data/address';
import { signIn, useViewer } from '../data/viewer';
import { Action } from '../kit/action';
import { Form } from '../kit/form';
import { EMAIL, loadedChoice, MAILED_CODE, newPassword, REQUIRED, text } from '../kit/inputs';
import { CardPage, To } from '../kit/page';
import { language, t } from '../words/language';
import { SocialButtons } from './social-buttons';

export const COUNTRY = loadedChoice(
  'countryCode',
  async () =>
    (await api.authCountries()).items.map(({ code, name, englishName }) => ({
      value: code,
      label: t(englishName, name),
    })),
  REQUIRED,
);

/** The address that a code went to. It is kept in the history entry, and so survives a reload but is in no link. */
export function useMailedTo(): [string | undefined, (email: string) => void] {
  const [{ state, search }, navigate] = [
    useLocation() as { state: { email: string } | null; search: string },
    useNavigate(),
  ];
  return [state?.email, (email) => void navigate({ search }, { state: { email } })];
}

export function SignUp(): ReactNode {
  const [next, [email, setEmail]] = [useNext(), useMailedTo()];
  const title = t('Create an account', '회원가입');
  if (useViewer()) return <Navigate replace to={next} />;
  if (email === undefined) {
    return (
      <CardPage title={title} intro={t('We will mail you a code.', '이메일로 인증 코드를 보내 드립니다.')}>
        <Form
          label={t('Send the code', '인증 코드 받기')}
          fields={[EMAIL]}
          submit={(body: api.EmailRequest) => api.authSendVerification({ ...body, language })}
          onDone={(_sent, body) => setEmail(body.email)}
        />
        <SocialButtons next={next} />
        <Text size="sm">
          <To to={withQuery('/login', { next })}>{t('I already have an account', '이미 계정이 있습니다')}</To>
        </Text>
      </CardPage>
    );
  }
  return (
    <CardPage
      key="code"
      title={title}
      intro={t(`We have written to ${email}.`, `${email} 주소로 메일을 보냈습니다.`)}
    >
      <Form
        label={title}
        fields={[MAILED_CODE, newPassword('password'), text('name', {}, { autoComplete: 'name' }), COUNTRY]}
        initial={{ countryCode: t('US', 'KR') }}
        submit={(body: api.SignUpRequest) => api.authSignup({ ...body, email, language })}
        onDone={signIn}
      />
      <Group justify="space-between" fz="sm">
        <Action
          label={t('Send it again', '다시 보내기')}
          submit={() => api.authSendVerification({ email, language })}
        />
        <To to={withQuery('/signup', { next })}>{t('Use another address', '다른 이메일 사용')}</To>
      </Group>
    </CardPage>
  );
}
