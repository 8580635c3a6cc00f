import type { ReactNode } from 'react';
import * as api from '#api';
import { Action } from '../../kit/action';
import { amount, choice, flag, moment, NULLABLE, number, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { ANY, CURRENCY, EDIT, PRODUCT, SEARCH, UNLIMITED } from '../fields';

const LIMITS = [
  moment('validFrom'),
  moment('validUntil', NULLABLE),
  number('usageLimit', UNLIMITED),
  number('perCustomerLimit', UNLIMITED),
];

const isFixed = ({ discountType }: Record<string, unknown>): boolean => discountType === 'FIXED';

function discount({ discountType, discountValue, currency }: api.PromotionView): string {
  if (discountType === 'FIXED') return money(discountValue, currency ?? 'KRW');
  return discountType === 'PERCENT'
    ? `${discountValue}%`
    : t(`${discountValue} trial days`, `체험 ${discountValue}일`);
}

export function Coupons(): ReactNode {
  const create = (
    <Action
      isWide
      isPrimary
      needs="billing:write"
      label={t('New coupon', '쿠폰 만들기')}
      fields={[
        text('code', REQUIRED),
        text('name', REQUIRED),
        choice('discountType', ['PERCENT', 'FIXED', 'TRIAL_DAYS'], REQUIRED),
        { ...CURRENCY, when: isFixed },
        number('discountValue', { ...REQUIRED, when: (values) => !isFixed(values) }),
        amount('amount', undefined, { ...REQUIRED, when: isFixed }),
        { ...PRODUCT, ...ANY, required: false },
        number('durationPeriods', {
          ...UNLIMITED,
          when: ({ discountType }) => discountType !== 'TRIAL_DAYS',
        }),
        ...LIMITS,
      ]}
      initial={{ discountType: 'PERCENT', currency: 'KRW', durationPeriods: 1, perCustomerLimit: 1 }}
      submit={({ amount: sum, ...body }: api.NewPromotionRequest & { amount?: number }) =>
        api.promotionsCreate({ ...body, discountValue: sum ?? body.discountValue })
      }
    />
  );
  return (
    <Page title={t('Coupons', '쿠폰')} actions={create}>
      <Section>
        <List
          load={api.promotionsSearch}
          filters={[SEARCH, choice('isActive', ['true', 'false'])]}
          columns={[
            'code',
            'name',
            [LABELS.discountType, discount],
            'usageCount',
            'usageLimit',
            'validUntil',
            'isActive',
          ]}
          actions={(coupon) => (
            <Action
              needs="billing:write"
              label={EDIT}
              fields={[text('name', REQUIRED), ...LIMITS, flag('isActive')]}
              initial={coupon}
              submit={api.promotionsEdit.bind(null, coupon.id)}
            />
          )}
        />
      </Section>
    </Page>
  );
}
