import assert from 'node:assert/strict';
import { named, PAID } from '../demo-terms.js';
import type { JsonClient } from '../json-client.js';

export const PRODUCT = 'BULC';
export const COUPONS = { welcome: 'WELCOME20', loyalty: 'THANKS50000', trial: 'TRY14' };
export const REDEEM_CODE = 'SAMPLE-CAMPUS';

type Currency = 'KRW' | 'USD';
type PriceName = 'monthly' | 'yearly' | 'perpetual' | 'pro' | 'team';
export type PriceIds = Record<Currency, Record<PriceName, string>>;

interface Catalog {
  products: { prices: { id: string; interval: { unit: string } | null }[] }[];
}

const CLOUD_RUNS = named('200 cloud runs a month', '클라우드 해석 월 200회');
const LARGER = {
  ...PAID,
  licenseType: 'SUBSCRIPTION',
  durationDays: 30,
  entitlements: [...PAID.entitlements, 'cloud-runs'],
};

const PRO = {
  ...LARGER,
  code: 'BULC_PRO',
  ...named('BULC Pro', 'BULC 프로'),
  tier: 3,
  features: [...PAID.features, CLOUD_RUNS],
  limits: [
    { metric: 'cloud-runs', limit: 200, per: 'MONTH' },
    { metric: 'projects', limit: 50, per: 'TOTAL' },
  ],
};

const TEAM = {
  ...LARGER,
  code: 'BULC_TEAM',
  ...named('BULC Team', 'BULC 팀'),
  tier: 4,
  seating: 'NAMED',
  features: [...PAID.features, CLOUD_RUNS, named('Named seats', '구성원별 좌석')],
  limits: [
    { metric: 'cloud-runs', limit: 200, per: 'MONTH', perSeat: true },
    { metric: 'projects', limit: 50, per: 'TOTAL', perSeat: true },
  ],
};

const CAMPUS = {
  code: 'BULC_CAMPUS',
  ...named('BULC Campus', 'BULC 교육용'),
  licenseType: 'SUBSCRIPTION',
  durationDays: 180,
  entitlements: ['core-simulation'],
};

/** Adds to the demo catalogue what it lacks for upgrades, seats, quotas, coupons and codes. */
export async function createOffers(admin: JsonClient): Promise<PriceIds> {
  const create = async (path: string, body: object): Promise<string> =>
    (await admin.post<{ id: string }>(`/admin/${path}`, body, 201)).id;
  const productId = (await admin.get<{ items: { id: string }[] }>('/admin/products')).items[0]?.id;
  const [proId, teamId] = [
    await create('license-plans', { ...PRO, productId }),
    await create('license-plans', { ...TEAM, productId }),
  ];

  const pricesIn = async (currency: Currency, pro: number, team: number): Promise<PriceIds[Currency]> => {
    const { products } = await admin.get<Catalog>(`/catalog?currency=${currency}`);
    const existing = (unit?: string): string => {
      const price = products.flatMap(({ prices }) => prices).find(({ interval }) => interval?.unit === unit);
      assert(price, `The demo catalogue lacks a price in ${currency}.`);
      return price.id;
    };
    const monthly = (
      licensePlanId: string,
      { name, translations }: ReturnType<typeof named>,
      amount: number,
    ): Promise<string> =>
      create('prices', {
        licensePlanId,
        name,
        translations,
        amount,
        currency,
        interval: { unit: 'MONTH', count: 1 },
      });
    return {
      ...{ monthly: existing('MONTH'), yearly: existing('YEAR'), perpetual: existing() },
      ...{ pro: await monthly(proId, PRO, pro), team: await monthly(teamId, TEAM, team) },
    };
  };
  const prices = { KRW: await pricesIn('KRW', 660_000, 770_000), USD: await pricesIn('USD', 49_900, 57_900) };

  for (const coupon of [
    {
      code: COUPONS.welcome,
      name: '첫 3개월 20% 할인',
      discountType: 'PERCENT',
      discountValue: 20,
      durationPeriods: 3,
    },
    {
      code: COUPONS.loyalty,
      name: '감사 쿠폰',
      discountType: 'FIXED',
      discountValue: 50_000,
      usageLimit: 100,
    },
    { code: COUPONS.trial, name: '14일 무료 체험', discountType: 'TRIAL_DAYS', discountValue: 14 },
  ])
    await create('promotions', coupon);

  const planId = await create('license-plans', { ...CAMPUS, productId });
  const campaignId = await create('redeem-campaigns', {
    name: '예시대학교 소방공학 수업',
    planId,
    totalLimit: 40,
  });
  await create(`redeem-campaigns/${campaignId}/codes`, { code: REDEEM_CODE, maxUses: null });
  await create('bank-accounts', {
    bankName: '예시은행',
    accountNumber: '000-000000-00000',
    holderName: '데모 소프트웨어',
  });
  return prices;
}
