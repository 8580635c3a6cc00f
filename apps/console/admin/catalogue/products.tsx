import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { Action } from '../../kit/action';
import { amount, choice, flag, NULLABLE, number, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section } from '../../kit/page';
import { interval, money } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { CURRENCY, EDIT, PRODUCT, SEARCH, TRANSLATIONS } from '../fields';
import { words } from '../inputs';
import { groups } from './groups-input';
import { INTERVAL } from './interval-input';
import { LIMITS, PLAN_TERMS } from './plan-fields';

const CODE = text('code', REQUIRED);
const NAMES = [text('name', REQUIRED), text('description'), ...TRANSLATIONS];
const NAMES_TO_EDIT = [
  text('name', REQUIRED),
  text('description', NULLABLE),
  ...TRANSLATIONS,
  flag('isActive'),
];
const ADD_ON_TERMS = [
  number('maxQuantity'),
  words('entitlements'),
  number('extraActivations'),
  number('extraSessions'),
  groups('rates', [CURRENCY, amount('amount', undefined, REQUIRED), INTERVAL]),
  LIMITS,
];

export const toPlan = ({ id }: { id: string }): string => `/admin/catalogue/plans/${id}`;

export function Catalogue(): ReactNode {
  const navigate = useNavigate();
  const newPlan = (
    <Action
      isWide
      isPrimary
      needs="catalog:write"
      label={t('New plan', '요금제 만들기')}
      fields={[PRODUCT, ...PLAN_TERMS]}
      initial={{ licenseType: 'SUBSCRIPTION', durationDays: 30, seating: 'FLOATING', isActive: true }}
      submit={api.adminPlansCreate}
      onDone={(plan) => navigate(toPlan(plan))}
    />
  );
  const rates = (addOn: api.AddOnView): string =>
    addOn.rates.map((rate) => `${money(rate.amount, rate.currency)} · ${interval(rate.interval)}`).join(', ');
  return (
    <Page
      title={t('Catalogue', '카탈로그')}
      intro={t(
        'A product has plans, and a plan has prices.',
        '제품에는 요금제가, 요금제에는 가격이 있습니다.',
      )}
    >
      <Section
        title={t('Products', '제품')}
        actions={
          <Action
            isWide
            needs="catalog:write"
            label={t('New product', '제품 만들기')}
            fields={[CODE, text('gumroadProductId'), ...NAMES]}
            submit={api.adminProductsCreate}
          />
        }
      >
        <List
          name="products"
          load={api.adminProductsList}
          columns={['name', 'code', 'description', 'isActive']}
          actions={(product) => (
            <Action
              isWide
              needs="catalog:write"
              label={EDIT}
              fields={[text('gumroadProductId', NULLABLE), ...NAMES_TO_EDIT]}
              initial={product}
              submit={api.adminProductsEdit.bind(null, product.id)}
            />
          )}
        />
      </Section>
      <Section title={t('Plans', '요금제')} actions={newPlan}>
        <List
          name="plans"
          load={api.adminPlansList}
          filters={[
            SEARCH,
            PRODUCT,
            choice('status', ['ACTIVE', 'HIDDEN', 'DEPRECATED', 'INACTIVE', 'RETIRED']),
          ]}
          columns={['name', 'code', 'status', 'licenseType', 'tier', 'licenseCount', 'usableLicenseCount']}
          link={toPlan}
        />
      </Section>
      <Section
        title={LABELS.addOns}
        actions={
          <Action
            isWide
            needs="billing:write"
            label={t('New add-on', '부가 상품 만들기')}
            fields={[PRODUCT, CODE, ...NAMES, ...ADD_ON_TERMS]}
            submit={api.addOnsCreate}
          />
        }
      >
        <List
          name="addOns"
          load={api.addOnsList}
          columns={['name', 'code', [LABELS.rates, rates], 'isActive']}
          actions={(addOn) => (
            <Action
              isWide
              needs="billing:write"
              label={EDIT}
              fields={[...NAMES_TO_EDIT, ...ADD_ON_TERMS]}
              initial={addOn}
              submit={api.addOnsEdit.bind(null, addOn.id)}
            />
          )}
        />
      </Section>
    </Page>
  );
}
