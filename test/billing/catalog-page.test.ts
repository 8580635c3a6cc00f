import { describe, expect, it } from '@jest/globals';
import { catalogCalls } from '../support/catalog.js';
import { ok, outcome } from '../support/client.js';
import { useDatabaseRelay } from '../support/database-relay.js';
import { MONTHLY, newPrice } from '../support/shop.js';
import { useWorld } from '../support/world.js';

const counter = useDatabaseRelay();
const world = useWorld(counter.environment);
const { beside, addPrice, shown } = catalogCalls(world);

const YEARLY = { unit: 'YEAR', count: 1 };
const addOn = ({ product }, details = {}) =>
  ok(
    world.admin.post('/admin/add-ons', {
      productId: product.id,
      code: 'DEVICE',
      name: 'Device',
      extraActivations: 1,
      rates: [{ amount: 3000, currency: 'KRW', interval: MONTHLY }],
      ...details,
    }),
  );

describe('the public catalogue', () => {
  it('lists plans in tier order, with features apart from limits', async () => {
    const limits = [{ metric: 'exports', limit: 5, per: 'DAY' }];
    const pro = await newPrice(world, {
      amount: 1000,
      plan: { tier: 2, limits, features: [{ name: 'Phone support', isIncluded: false }] },
    });
    await beside(pro, { amount: 5000, plan: { tier: 1, isRecommended: true } });
    await world.plan({ product: pro.product, licenseType: 'PERPETUAL', isFreePlan: true });
    await world.plan({ product: pro.product, name: 'Never priced' });

    expect((await shown(pro)).plans).toMatchObject([
      { tier: 0, isFreePlan: true, priceIds: [] },
      { tier: 1, isRecommended: true },
      {
        tier: 2,
        priceIds: [pro.id],
        features: [{ name: 'Phone support', isIncluded: false }],
        policy: { limits },
      },
    ]);
  });

  it('gives a list price, and the saving of a year against the months of the same plan', async () => {
    const monthly = await newPrice(world, { amount: 10_000, listAmount: 15_000 });
    await ok(addPrice(monthly.plan, { amount: 100_000, interval: YEARLY }));
    await ok(addPrice(monthly.plan, { amount: 120_000, interval: YEARLY }));
    await beside(monthly, { amount: 110_000, interval: YEARLY, plan: { tier: 1 } });

    expect(
      (await shown(monthly)).prices.map(({ listAmount, yearlySaving }) => [listAmount, yearlySaving]),
    ).toEqual([
      [15_000, null],
      [null, { amount: 20_000, percent: 16, monthlyPriceId: monthly.id }],
      [null, null],
      [null, null],
    ]);
    expect(await outcome(world.admin.put(`/admin/prices/${monthly.id}`, { amount: 16_000 }))).toBe(
      '400 VALIDATION_ERROR',
    );
  });

  it("compares the demo's yearly plan with its monthly one", async () => {
    const [{ plans, prices }] = (await ok(world.stranger.get('/catalog?country=KR&language=ko'))).products;

    expect(plans.map(({ name }) => name)).toEqual(['BULC 월간 구독', 'BULC 연간 구독', 'BULC 영구 라이선스']);
    expect(prices[1].yearlySaving).toEqual({ amount: 880_000, percent: 16, monthlyPriceId: prices[0].id });
  });

  it("is in the country's currency, in USD for an unknown country, and else in one that the product has", async () => {
    const [both, wonOnly] = await Promise.all([newPrice(world), newPrice(world)]);
    await ok(addPrice(both.plan, { currency: 'USD' }));
    await addOn(both);
    const currencies = async (query, price = both) =>
      (await shown(price, query)).prices.map(({ currency }) => currency).join();

    const queries = ['country=kr', 'country=JP', 'country=BR', 'country=US&currency=KRW', ''];
    expect(await Promise.all(queries.map((query) => currencies(query)))).toEqual([
      'KRW',
      'USD',
      'USD',
      'KRW',
      'KRW,USD',
    ]);
    expect(await currencies('country=US', wonOnly)).toBe('KRW');
    expect(await shown(both, 'country=US')).toMatchObject({ currency: 'USD', addOns: [] });
    expect(await outcome(world.stranger.get('/catalog?country=Korea'))).toBe('400 VALIDATION_ERROR');
  });

  it('speaks the language asked for, or else the accepted one, and falls back field by field', async () => {
    const translations = { ko: { name: '한국어' }, en: { name: 'English', description: '' } };
    const texts = { name: 'Plain', description: 'Untranslated', translations };
    const price = await newPrice(world, { ...texts, plan: { ...texts, features: [texts] } });
    await ok(world.admin.put(`/admin/products/${price.product.id}`, texts));
    await addOn(price, texts);
    const words = async (query, accepted) => {
      const product = await shown(price, query, { 'accept-language': accepted });
      const records = [
        product,
        product.plans[0],
        product.plans[0].features[0],
        product.prices[0],
        product.addOns[0],
      ];
      return [...new Set(records.flatMap(({ name, description }) => [name, description]))];
    };

    expect(await words('language=en', 'ko')).toEqual(['English', 'Untranslated']);
    expect(await words('', 'ja, en;q=0.5, ko-KR;q=0.8')).toEqual(['한국어', 'Untranslated']);
    expect(await words('', 'ja, *;q=0.1')).toEqual(['Plain', 'Untranslated']);
    expect((await world.stranger.get('/catalog')).headers.get('vary')).toMatch(/Accept-Language/);
    expect(
      await outcome(
        world.admin.put(`/admin/license-plans/${price.plan.id}`, { translations: { kr: { name: '오타' } } }),
      ),
    ).toBe('400 VALIDATION_ERROR');
  });

  it('takes no more queries as it grows', async () => {
    const reads = async () => {
      const before = counter.reads;
      await ok(world.stranger.get('/catalog?country=KR&language=ko'));
      return counter.reads - before;
    };
    const first = await reads();

    await Promise.all([1, 2, 3].map(async () => addOn(await beside(await newPrice(world)))));

    expect([first, await reads()]).toEqual([5, 5]);
  });
});
