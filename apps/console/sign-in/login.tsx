import { Alert, Group, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Navigate } from 'react-router';
import * as api from '#api';
import { useChoices, useNext, withQuery } from '../data/address';
import { signIn, useViewer } from '../data/viewer';
import { Loading, Problem } from '../kit/boundary';
import { Form } from '../kit/form';
import { EMAIL, OTP, PASSWORD } from '../kit/inputs';
import { CardPage, To } from '../kit/page';
import { hasCode } from '../words/errors';
import { t } from '../words/language';
import { SocialButtons } from './social-buttons';

export function Login(): ReactNode {
  const [next, [{ reset }], [needsCode, setNeedsCode]] = [useNext(), useChoices(), useState(false)];
  const logIn = async (request: api.LoginRequest): Promise<void> => {
    try {
      await signIn(await api.authLogin(request));
    } catch (error) {
      if (needsCode || !hasCode(error, 'SECOND_FACTOR_REQUIRED')) throw error;
      setNeedsCode(true);
    }
  };
  if (useViewer()) return <Navigate replace to={next} />;
  return (
    <CardPage title={t('Sign in', '로그인')}>
      {reset && (
        <Alert color="green">
          {t(
            'Your password is changed. Sign in with the new one.',
            '비밀번호가 변경되었습니다. 새 비밀번호로 로그인해 주세요.',
          )}
        </Alert>
      )}
      {needsCode && (
        <Alert>{t('Enter the code from your authenticator app.', '인증 앱의 코드를 입력해 주세요.')}</Alert>
      )}
      <Form label={t('Sign in', '로그인')} fields={[EMAIL, PASSWORD, needsCode && OTP]} submit={logIn} />
      <SocialButtons next={next} />
      <Group justify="space-between" fz="sm">
        <To to={withQuery('/signup', { next })}>{t('Create an account', '회원가입')}</To>
        <To to={withQuery('/reset', { next })}>{t('Forgot your password?', '비밀번호 찾기')}</To>
      </Group>
    </CardPage>
  );
}

/** Where a social login comes back to. */
export function SignedIn(): ReactNode {
  const [next, [{ signIn: id }], viewer] = [useNext(), useChoices(), useViewer()];
  const { error } = useQuery({
    queryKey: ['social sign-in', id],
    queryFn: () =>
      api
        .socialExchange({ signIn: id ?? '' })
        .then(signIn)
        .then(() => true),
    enabled: id !== undefined && !viewer,
    retry: false,
  });
  if (viewer) return <Navigate replace to={next} />;
  if (id !== undefined && !error) return <Loading />;
  return (
    <CardPage title={t('You are not signed in', '로그인되지 않았습니다')}>
      {error ? (
        <Problem error={error} />
      ) : (
        <Text>{t('The sign-in was cancelled.', '로그인이 취소되었습니다.')}</Text>
      )}
      <To to={withQuery('/login', { next })}>{t('Try again', '다시 시도')}</To>
    </CardPage>
  );
}
