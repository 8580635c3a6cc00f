import { type Story, TODAY } from './calendar.js';
import type { Order } from './customer.js';
import { COUPONS } from './offers.js';
import { found, hire, invite } from './organizations.js';
import { REFERRAL_CODES } from './partners.js';
import { CUSTOMER } from './people.js';
import type { Stage } from './stage.js';

/** The account that has something on every page. */
export async function* showcase(stage: Stage): Story {
  const { admin, prices, random } = stage;
  yield 10;
  const owner = await stage.signUp(CUSTOMER);
  await owner.useApp();

  yield 17;
  await owner.saveCard();
  const codes = { couponCode: COUPONS.welcome, referralCode: REFERRAL_CODES.partner };
  const { id, licenseId } = await owner.subscribe({ priceId: prices.KRW.monthly, ...codes });
  await owner.useApp(0, licenseId);

  yield 95;
  await stage.logIn(CUSTOMER);
  await owner.useApp(1, licenseId);

  yield 185;
  await owner.api.post(`/subscriptions/${id}/change-plan`, { priceId: prices.KRW.pro });
  await owner.consume(licenseId, 'projects', 18);

  yield 230;
  const organizationId = await found(owner, '샘플 방재연구소');
  await owner.saveCard(organizationId);
  const seats = await owner.subscribe({ priceId: prices.KRW.team, quantity: 3, organizationId });
  const team = { owner, organizationId, licenseId: seats.licenseId };
  await hire(stage, team, 'admin');

  yield 262;
  await hire(stage, team);

  yield 330;
  await owner.api.post('/me/notices/read', {}, 204);
  for (let day = 336; day < TODAY; day += random.between(1, 3)) {
    yield day;
    await owner.consume(licenseId, 'cloud-runs', random.between(3, 9));
  }

  // Credit comes last, or a renewal would spend it.
  yield TODAY;
  await stage.logIn(CUSTOMER);
  await owner.pay(await owner.api.post<Order>('/credits/top-ups', { amount: 100_000 }, 201));
  const grant = {
    amount: 50_000,
    currency: 'KRW',
    reason: '사용 후기 감사',
    expiresAt: stage.calendar.timeOf(TODAY + 90),
  };
  await admin.post('/admin/credits', { ...grant, ownerType: 'USER', ownerId: owner.id }, 201);
  await invite(owner, organizationId, 'invited.sample@example.com');
  await owner.consume(licenseId, 'cloud-runs', 24);
  await owner.consume(licenseId, 'projects', 13);
  for (const device of [0, 1]) await owner.startApp(device, licenseId);
}
