import { type Story, TODAY } from './calendar.js';
import type { Stage } from './stage.js';

/** What staff find waiting for them today. */
export function looseEnds(stage: Stage): Story[] {
  return [
    pastDue(stage),
    unapprovedTransfer(stage, 'yearly', TODAY - 2),
    unapprovedTransfer(stage, 'perpetual', TODAY - 1),
    awaitedDeposit(stage),
    failedDelivery(stage),
  ];
}

async function* pastDue(stage: Stage): Story {
  const { admin, controls, calendar } = stage;
  yield TODAY - 36;
  const customer = await stage.signUp();
  const customerKey = await customer.saveCard();
  const { id, currentPeriodEnd } = await customer.subscribe({ priceId: stage.prices.KRW.monthly });
  await customer.useApp();

  yield TODAY - 20;
  // Months differ in length, and the renewal must fall on yesterday whichever this one is.
  const days = TODAY - 1 - calendar.dayOf(currentPeriodEnd);
  await admin.post(`/admin/subscriptions/${id}/extend`, { days, reason: '설치 지연 보상' });
  const { items } = await controls.get<{ items: { customerKey: string; billingKey: string }[] }>(
    '/toss/cards',
  );
  const billingKey = items.find((card) => card.customerKey === customerKey)?.billingKey;
  await controls.post('/toss/delete-card', { billingKey });
}

async function* unapprovedTransfer(stage: Stage, price: 'yearly' | 'perpetual', day: number): Story {
  yield day;
  await (await stage.signUp()).transfer({ priceId: stage.prices.KRW[price] });
}

async function* awaitedDeposit(stage: Stage): Story {
  yield TODAY;
  await (await stage.signUp()).buy({ priceId: stage.prices.KRW.yearly }, 'VIRTUAL_ACCOUNT');
}

async function* failedDelivery({ controls, people }: Stage): Story {
  yield TODAY - 1;
  await controls.post('/gumroad/sale', { productId: 'not-linked-sample==', email: people.foreign().email });
}
