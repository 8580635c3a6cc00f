import { Alert, Group, Paper, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useData } from '../data/queries';
import { Action } from '../kit/action';
import { REQUIRED, text } from '../kit/inputs';
import { Facts } from '../kit/value';
import { dateTime } from '../words/format';
import { LABELS } from '../words/labels';
import { language, t } from '../words/language';

export function VirtualAccount({ order }: { order: api.OrderView }): ReactNode {
  const account = order.payment?.virtualAccount;
  if (!account) return null;
  return (
    <Paper bg="gray.0" p="md">
      <Text size="sm" mb="sm">
        {t(
          'Send the exact amount to this account. Your order is completed when it arrives.',
          '아래 계좌로 정확한 금액을 입금해 주세요. 입금이 확인되면 주문이 완료됩니다.',
        )}
      </Text>
      <Facts
        of={account}
        show={[
          [LABELS.bankName, () => account.bankName[language]],
          'accountNumber',
          [LABELS.dueAt, () => dateTime(account.dueDate)],
        ]}
      />
    </Paper>
  );
}

export function BankTransfer({ order }: { order: api.OrderView }): ReactNode {
  const [latest] = useData(api.bankTransfersList, order.orderId).items;
  return (
    <>
      <Text size="sm">
        {t(
          `Send the amount by ${dateTime(order.expiresAt)}, then tell us.`,
          `${dateTime(order.expiresAt)}까지 입금하신 뒤 알려 주세요.`,
        )}
      </Text>
      {order.payTo.map((account, index) => (
        <Paper key={index} bg="gray.0" p="md">
          <Facts
            of={account}
            show={[
              'bankName',
              'accountNumber',
              'holderName',
              account.instructions !== null && 'instructions',
            ]}
          />
        </Paper>
      ))}
      {latest?.status === 'REJECTED' && (
        <Alert color="red">
          {t('We could not match your transfer:', '입금을 확인하지 못했습니다:')} {latest.note}
        </Alert>
      )}
      {latest?.status === 'SUBMITTED' ? (
        <Alert>
          {t(
            'Thank you. We are checking your transfer, and will tell you by mail.',
            '입금을 확인하고 있습니다. 확인되면 메일로 알려 드립니다.',
          )}
        </Alert>
      ) : (
        <Group>
          <Action
            isPrimary
            label={t('I have sent it', '입금했습니다')}
            fields={[
              text('reference', {
                ...REQUIRED,
                hint: t("The sender's name or the transfer's number", '입금자명 또는 이체 번호'),
              }),
              text('proofUrl'),
            ]}
            submit={api.bankTransfersSubmit.bind(null, order.orderId)}
          />
        </Group>
      )}
    </>
  );
}
