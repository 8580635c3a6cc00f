import type { Story } from './calendar.js';
import type { Customer } from './customer.js';
import { COUPONS, REDEEM_CODE } from './offers.js';
import { REFERRAL_CODES } from './partners.js';
import { nth, type Person } from './people.js';
import type { Stage } from './stage.js';

type Plot = (stage: Stage, day: number) => Story;
type Codes = Partial<Record<'couponCode' | 'referralCode', string>>;

const COUNT = 42;
const [FIRST_DAY, LAST_DAY] = [2, 362];
/** Below 1, people come faster as the year goes on. */
const GROWTH = 0.7;

const BY_PARTNER = { referralCode: REFERRAL_CODES.partner };
const BY_SALES = { referralCode: REFERRAL_CODES.sales };

/** Signs up and tries the application, and comes back some days later to decide. */
async function* arrive(
  stage: Stage,
  day: number,
  person?: Person,
): AsyncGenerator<number, { customer: Customer; decided: number }, void> {
  yield day;
  const customer = await stage.signUp(person);
  await customer.useApp();
  const decided = day + stage.random.between(1, 9);
  yield decided;
  return { customer, decided };
}

/** `later` is done in the middle of a period, when no renewal is waiting for the jobs. */
function subscribes(
  price: 'monthly' | 'yearly' | 'pro',
  codes: Codes = {},
  later?: (customer: Customer, path: string, stage: Stage) => Promise<unknown>,
): Plot {
  return async function* (stage, day) {
    const { customer, decided } = yield* arrive(stage, day);
    await customer.saveCard();
    const { id, licenseId } = await customer.subscribe({ priceId: stage.prices.KRW[price], ...codes });
    await customer.useApp();
    if (price === 'pro') await customer.consume(licenseId, 'cloud-runs', stage.random.between(5, 60));
    if (!later) return;
    yield decided + 15 + 30 * stage.random.between(1, 3);
    await later(customer, `/subscriptions/${id}`, stage);
  };
}

function upgradesTo(price: 'yearly' | 'pro', codes?: Codes): Plot {
  return subscribes('monthly', codes, ({ api }, path, { prices }) =>
    api.post(`${path}/change-plan`, { priceId: prices.KRW[price] }),
  );
}

function cancels(reason: string): Plot {
  return subscribes('monthly', {}, ({ api }, path) => api.post(`${path}/cancel`, { reason }));
}

function triesSubscription(hasCard: boolean): Plot {
  return async function* (stage, day) {
    const { customer } = yield* arrive(stage, day);
    if (hasCard) await customer.saveCard();
    await customer.subscribe({ priceId: stage.prices.KRW.monthly, couponCode: COUPONS.trial });
  };
}

/** Dollars cannot be charged to a saved card, so each month is bought in Toss's window. */
function buysAbroad(price: 'monthly' | 'yearly' | 'perpetual'): Plot {
  return async function* (stage, day) {
    const { customer, decided } = yield* arrive(stage, day, stage.people.foreign());
    const purchase = { priceId: stage.prices.USD[price] };
    await customer.buy(purchase);
    await customer.useApp();
    for (let month = 1; price === 'monthly'; month++) {
      yield decided + 30 * month - 2;
      await customer.buy(purchase);
    }
  };
}

function isRefunded(refund: { reason: string; amount?: number }): Plot {
  return async function* (stage, day) {
    const { customer, decided } = yield* arrive(stage, day);
    const { orderId } = await customer.buy({ priceId: stage.prices.KRW.yearly, ...BY_PARTNER });
    yield decided + 4;
    await stage.admin.post(`/admin/orders/${orderId}/refunds`, refund, 201);
  };
}

async function* buysForGood(stage: Stage, day: number): Story {
  const { customer } = yield* arrive(stage, day);
  const order = await customer.order({ priceId: stage.prices.KRW.perpetual, ...BY_SALES });
  await stage.controls.post('/toss/faults', { operation: 'confirm', fault: 'decline', times: 1 });
  await customer.pay(order, 'CARD', 402);
  await customer.pay(order);
  await customer.useApp();
}

async function* studies(stage: Stage, day: number): Story {
  const { customer } = yield* arrive(stage, day);
  await customer.api.post('/redeem', { code: REDEEM_CODE }, 201);
  await customer.useApp();
}

async function* onlyLooks(stage: Stage, day: number): Story {
  yield* arrive(stage, day);
}

const PLOTS: Plot[] = [
  upgradesTo('pro', BY_PARTNER),
  cancels('프로젝트가 끝났습니다'),
  buysAbroad('monthly'),
  subscribes('yearly', BY_SALES),
  triesSubscription(true),
  onlyLooks,
  subscribes('monthly', { ...BY_PARTNER, couponCode: COUPONS.welcome }),
  isRefunded({ reason: '착오로 구매하여 전액 환불' }),
  buysAbroad('yearly'),
  upgradesTo('yearly'),
  studies,
  triesSubscription(false),
  buysForGood,
  cancels('예산이 줄었습니다'),
  subscribes('pro', BY_SALES),
  buysAbroad('perpetual'),
  studies,
  subscribes('yearly', { couponCode: COUPONS.loyalty }),
  isRefunded({ reason: '서비스 장애 보상', amount: 440_000 }),
  triesSubscription(true),
  subscribes('monthly', {}, ({ api }, path) => api.post(`${path}/pause`, { reason: '장기 출장' })),
];

export function individuals(stage: Stage): Story[] {
  return Array.from({ length: COUNT }, (_, index) => {
    const day = FIRST_DAY + Math.round((LAST_DAY - FIRST_DAY) * (index / (COUNT - 1)) ** GROWTH);
    return nth(PLOTS, index)(stage, day);
  });
}
