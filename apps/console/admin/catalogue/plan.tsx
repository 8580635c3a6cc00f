import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import * as api from '#api';
import { useId } from '../../data/address';
import { useData } from '../../data/queries';
import { Action } from '../../kit/action';
import type { FieldOf } from '../../kit/field';
import { amount, flag, NULLABLE, number, REQUIRED, text } from '../../kit/inputs';
import { List } from '../../kit/list';
import { Page, Section, To } from '../../kit/page';
import { Rows } from '../../kit/rows';
import { Facts } from '../../kit/value';
import { limitText } from '../../store/comparison';
import type { Currency } from '../../words/format';
import { LABELS } from '../../words/labels';
import { t } from '../../words/language';
import { CURRENCY, EDIT, TRANSLATIONS, UNLIMITED } from '../fields';
import { groups } from './groups-input';
import { INTERVAL } from './interval-input';
import { PLAN_TERMS, PLAN_TEXTS } from './plan-fields';
import { toPlan } from './products';

const needs = 'catalog:write';
const VERSIONS = t('Versions', '버전');
const NEW_VERSION = t(
  'New terms make a new version. Those who have bought keep theirs.',
  '조건을 바꾸면 새 버전이 됩니다. 기존 구매자의 조건은 유지됩니다.',
);

function priceFields(currency?: Currency): FieldOf<api.NewPriceRequest | api.PriceEditRequest>[] {
  const recurs = { when: (values: Record<string, unknown>): boolean => values.interval !== undefined };
  return [
    amount('amount', currency, REQUIRED),
    amount('listAmount', currency, NULLABLE),
    INTERVAL,
    number('trialDays', recurs),
    flag('trialNeedsCard', recurs),
    flag('pausable', recurs),
    ...TRANSLATIONS,
    groups('seatBands', [
      number('minSeats', REQUIRED),
      number('maxSeats', UNLIMITED),
      amount('unitAmount', currency, REQUIRED),
    ]),
  ];
}

export function PlanPage(): ReactNode {
  const plan = useData(api.adminPlansGet, useId());
  const { id, name, translations } = plan;
  const newPrice = (
    <Action
      isWide
      needs="billing:write"
      label={t('New price', '가격 추가')}
      fields={[text('name', REQUIRED), CURRENCY, ...priceFields()]}
      initial={{ name, translations, currency: 'KRW', pausable: true }}
      submit={(body: api.NewPriceRequest) => api.pricesCreate({ ...body, licensePlanId: id })}
    />
  );
  return (
    <Page title={name} intro={plan.code} actions={plan.status !== 'RETIRED' && <Controls plan={plan} />}>
      <Section>
        <Facts
          of={plan}
          show={[
            ...([
              'status',
              'licenseType',
              'tier',
              'durationDays',
              'graceDays',
              'seating',
              'maxActivations',
              'maxConcurrentSessions',
              'allowOfflineDays',
              'entitlements',
              'values',
            ] as const),
            [
              LABELS.limits,
              () => plan.limits.map((limit) => `${limit.metric}: ${limitText(limit)}`).join(', '),
            ],
            [LABELS.licenseCount, () => <To to={`/admin/licenses?planId=${id}`}>{plan.licenseCount}</To>],
            'internalNotes',
          ]}
        />
      </Section>
      <Section title={t('Prices', '가격')} actions={newPrice}>
        <List
          load={api.pricesList}
          fixed={{ licensePlanId: id }}
          columns={[
            'name',
            'amount',
            'interval',
            'trialDays',
            'isActive',
            [
              t('Checkout', '주문 페이지'),
              (price) => <To to={`/checkout/${price.id}`}>{t('Open', '열기')}</To>,
            ],
          ]}
          actions={(price) => (
            <>
              <Action
                isQuiet
                isWide
                label={VERSIONS}
                submit={() => api.pricesListVersions(price.id)}
                result={({ versions }) => (
                  <Rows
                    rows={versions}
                    columns={['version', 'since', 'amount', 'interval', 'subscriptionCount']}
                  />
                )}
              />
              <Action
                isWide
                needs="billing:write"
                label={EDIT}
                note={NEW_VERSION}
                fields={[text('name', REQUIRED), flag('isActive'), ...priceFields(price.currency)]}
                initial={price}
                submit={api.pricesEdit.bind(null, price.id)}
              />
            </>
          )}
        />
      </Section>
      <Section title={VERSIONS}>
        <Rows
          rows={useData(api.adminPlansVersions, id).versions}
          columns={[
            'version',
            'since',
            'durationDays',
            'maxActivations',
            'maxConcurrentSessions',
            'entitlements',
            'licenseCount',
          ]}
        />
      </Section>
    </Page>
  );
}

function Controls({ plan }: { plan: api.PlanView }): ReactNode {
  const [{ id, status }, navigate] = [plan, useNavigate()];
  const edit = api.adminPlansEdit.bind(null, id);
  return (
    <>
      <Action
        isWide
        needs={needs}
        label={t('Edit terms', '조건 수정')}
        note={NEW_VERSION}
        fields={PLAN_TERMS}
        initial={plan}
        submit={edit}
      />
      <Action
        isWide
        needs={needs}
        label={t('Edit texts', '문구 수정')}
        fields={PLAN_TEXTS}
        initial={plan}
        submit={edit}
      />
      <Action<api.PlanCopyRequest, api.PlanView>
        needs={needs}
        label={t('Copy', '복사')}
        note={t('The copy is hidden and has no prices.', '사본은 숨김 상태이며 가격은 복사되지 않습니다.')}
        fields={[text('code', REQUIRED), text('name')]}
        submit={api.adminPlansCopy.bind(null, id)}
        onDone={(copy) => navigate(toPlan(copy))}
      />
      {status !== 'ACTIVE' && (
        <Action
          needs={needs}
          label={t('Put on sale', '판매 시작')}
          submit={() => api.adminPlansActivate(id)}
        />
      )}
      {status === 'ACTIVE' && (
        <Action
          needs={needs}
          label={t('Hide', '숨기기')}
          note={t(
            'It leaves the pricing page, and is still sold by link.',
            '요금제 페이지에서 빠지지만 링크로는 구매할 수 있습니다.',
          )}
          submit={() => api.adminPlansHide(id)}
        />
      )}
      {status !== 'DEPRECATED' && (
        <Action
          isDanger
          needs={needs}
          label={t('Deprecate', '판매 중단')}
          note={t('Only those who have it can buy it again.', '이미 보유한 고객만 다시 구매할 수 있습니다.')}
          submit={(_body, call) => api.adminPlansDeprecate(id, call)}
        />
      )}
      <Action
        isDanger
        needs={needs}
        label={t('Delete', '삭제')}
        note={t(
          'It is never sold again. Its licences and subscriptions go on.',
          '다시는 판매할 수 없습니다. 기존 라이선스와 구독은 유지됩니다.',
        )}
        submit={(_body, call) => api.adminPlansDelete(id, call)}
        onDone={() => navigate('/admin/catalogue')}
      />
    </>
  );
}
