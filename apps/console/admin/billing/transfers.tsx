import { Anchor } from '@mantine/core';
import type { ReactNode } from 'react';
import * as api from '#api';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import { choice, flag, NULLABLE, paragraph, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { CURRENCY, EDIT } from '../fields';

const needs = 'billing:write';
const ACCOUNT_FIELDS = [
  text('bankName', REQUIRED),
  text('accountNumber', REQUIRED),
  text('holderName', REQUIRED),
  CURRENCY,
  paragraph('instructions', NULLABLE),
  flag('isActive'),
];
const SEEN_BY_BUYER = { hint: t('The buyer sees it', '구매자에게 표시됩니다') };

function proof({ proofUrl }: api.BankTransferView): ReactNode {
  return (
    proofUrl && (
      <Anchor href={proofUrl} target="_blank" rel="noreferrer" inherit>
        {new URL(proofUrl).host}
      </Anchor>
    )
  );
}

export function Transfers(): ReactNode {
  const accounts = useData(api.bankAccountsList).items;
  return (
    <Page title={t('Bank transfers', '계좌 이체')}>
      <Section>
        <List
          load={api.bankTransfersSearch}
          filters={[choice('status', ['SUBMITTED', 'APPROVED', 'REJECTED'])]}
          columns={[
            'createdAt',
            'reference',
            'amount',
            'status',
            'orderId',
            [LABELS.proofUrl, proof],
            'note',
          ]}
          actions={({ id, status, amount, currency }) =>
            status === 'SUBMITTED' && (
              <>
                <Action
                  isPrimary
                  needs={needs}
                  label={t('Approve', '승인')}
                  note={t(
                    `Approve only if ${money(amount, currency)} is in your account. The order is completed at once.`,
                    `${money(amount, currency)}이 실제로 입금된 경우에만 승인하세요. 주문이 즉시 완료됩니다.`,
                  )}
                  fields={[text('note', SEEN_BY_BUYER)]}
                  submit={api.bankTransfersApprove.bind(null, id)}
                />
                <Action
                  isDanger
                  needs={needs}
                  label={t('Reject', '반려')}
                  fields={[text('note', { ...SEEN_BY_BUYER, ...REQUIRED, label: LABELS.reason })]}
                  submit={api.bankTransfersReject.bind(null, id)}
                />
              </>
            )
          }
        />
      </Section>
      <Section
        title={t('Your bank accounts', '입금 계좌')}
        actions={
          <Action
            needs={needs}
            label={t('New account', '계좌 추가')}
            fields={ACCOUNT_FIELDS}
            initial={{ currency: 'KRW', isActive: true }}
            submit={api.bankAccountsCreate}
          />
        }
      >
        <Rows
          rows={accounts}
          columns={['bankName', 'accountNumber', 'holderName', 'currency', 'isActive']}
          empty={t(
            'Buyers can pay by transfer once there is an account.',
            '계좌를 등록하면 계좌 이체로 결제할 수 있습니다.',
          )}
          actions={(account) => (
            <Action
              needs={needs}
              label={EDIT}
              fields={ACCOUNT_FIELDS}
              initial={account}
              submit={api.bankAccountsEdit.bind(null, account.id)}
            />
          )}
        />
      </Section>
    </Page>
  );
}
