import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useNext, withQuery } from '../data/address';
import { Form } from '../kit/form';
import { EMAIL, MAILED_CODE, newPassword } from '../kit/inputs';
import { CardPage } from '../kit/page';
import { t } from '../words/language';
import { useMailedTo } from './sign-up';

export function Reset(): ReactNode {
  const [next, navigate, [email, setEmail]] = [useNext(), useNavigate(), useMailedTo()];
  const title = t('Set a new password', '비밀번호 재설정');
  if (email === undefined) {
    return (
      <CardPage title={title} intro={t('We will mail you a code.', '이메일로 인증 코드를 보내 드립니다.')}>
        <Form
          label={t('Send the code', '인증 코드 받기')}
          fields={[EMAIL]}
          submit={(body: api.EmailRequest) => api.authForgotPassword(body)}
          onDone={(_sent, body) => setEmail(body.email)}
        />
      </CardPage>
    );
  }
  return (
    <CardPage
      key="code"
      title={title}
      intro={t(
        `If ${email} has an account, a code is on its way.`,
        `${email} 계정이 있다면 인증 코드가 발송됩니다.`,
      )}
    >
      <Form
        label={title}
        fields={[MAILED_CODE, newPassword('newPassword')]}
        submit={(body: api.PasswordResetRequest) => api.authResetPassword({ ...body, email })}
        onDone={() => navigate(withQuery('/login', { next, reset: 'done' }), { replace: true })}
      />
    </CardPage>
  );
}
