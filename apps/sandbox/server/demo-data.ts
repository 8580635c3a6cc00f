import type { INestApplication } from '@nestjs/common';
import { Prices } from '#billing';
import { Administrators, Users } from '#identity';
import { Plans, Products } from '#licensing';
import { Database, Transactions } from '#platform';
import { named, PAID, SIMULATION } from '../demo-terms.js';

const TRIAL = {
  code: 'BULC_TRIAL',
  ...named('BULC Trial', 'BULC 체험판'),
  licenseType: 'TRIAL' as const,
  durationDays: 14,
  entitlements: ['core-simulation'],
  features: [SIMULATION],
  isSignupTrial: true,
};

const ON_SALE = [
  {
    plan: {
      ...PAID,
      code: 'BULC_MONTHLY',
      ...named('BULC Monthly', 'BULC 월간 구독'),
      tier: 1,
      licenseType: 'SUBSCRIPTION',
      durationDays: 30,
    },
    interval: { unit: 'MONTH', count: 1 },
    amounts: { KRW: 440_000, USD: 32_999 },
  },
  {
    plan: {
      ...PAID,
      code: 'BULC_YEARLY',
      ...named('BULC Yearly', 'BULC 연간 구독'),
      tier: 1,
      isRecommended: true,
      licenseType: 'SUBSCRIPTION',
      durationDays: 365,
    },
    interval: { unit: 'YEAR', count: 1 },
    amounts: { KRW: 4_400_000, USD: 329_900 },
  },
  {
    plan: {
      ...PAID,
      code: 'BULC_PERPETUAL',
      ...named('BULC Perpetual', 'BULC 영구 라이선스'),
      tier: 2,
      licenseType: 'PERPETUAL',
    },
    interval: null,
    amounts: { KRW: 13_200_000, USD: 989_900 },
  },
] as const;

/** Fills a database that has no users yet, through the same use cases as the admin API. */
export async function seedDemoData(
  app: INestApplication,
  admin: { email: string; password: string },
): Promise<void> {
  await app.get(Transactions).run(async () => {
    await app.get(Database).lockName('demo-data');
    if ((await app.get(Users).search({ limit: 1 })).items.length > 0) return;
    await app.get(Administrators).create({ ...admin, name: 'Sandbox administrator' });

    const product = {
      code: 'BULC',
      name: 'BULC',
      description: '화재 시뮬레이션 / Fire simulation',
      translations: { ko: { description: '화재 시뮬레이션' }, en: { description: 'Fire simulation' } },
    };
    const { id: productId } = await app.get(Products).create(product);
    await app.get(Plans).create({ ...TRIAL, productId });
    for (const { plan, interval, amounts } of ON_SALE) {
      const { id: licensePlanId, name, translations } = await app.get(Plans).create({ ...plan, productId });
      for (const currency of ['KRW', 'USD'] as const) {
        await app
          .get(Prices)
          .create({ licensePlanId, name, translations, interval, currency, amount: amounts[currency] });
      }
    }
  });
}
