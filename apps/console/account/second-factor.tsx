import { Code, Group, Text } from '@mantine/core';
import { QRCodeSVG } from 'qrcode.react';
import { type ReactNode, useState } from 'react';
import * as api from '#api';
import { useMe } from '../data/viewer';
import { Action } from '../kit/action';
import { Form } from '../kit/form';
import { OTP, PASSWORD } from '../kit/inputs';
import { Section } from '../kit/page';
import { Secret } from '../kit/secret';
import { LABELS } from '../words/labels';
import { t } from '../words/language';

export function SecondFactor(): ReactNode {
  const { hasPassword, secondFactorEnabled } = useMe();
  const password = hasPassword && PASSWORD;
  return (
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
  );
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
