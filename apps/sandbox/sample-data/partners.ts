import type { Story } from './calendar.js';
import { PARTNER, SALESPERSON } from './people.js';
import type { Stage } from './stage.js';

export const REFERRAL_CODES = { partner: 'SAMPLE-PARTNER', sales: 'SAMPLE-SALES' };

const PAYOUT_DAYS = [120, 210, 300];

interface Due {
  partnerId: string;
  amounts: { amount: number; currency: string }[];
}

export async function* partners(stage: Stage): Story {
  const { admin } = stage;
  yield 1;
  for (const [person, kind, code, percent] of [
    [PARTNER, 'PARTNER', REFERRAL_CODES.partner, 12.5],
    [SALESPERSON, 'SALES', REFERRAL_CODES.sales, 5],
  ] as const) {
    await stage.signUp(person);
    await admin.post('/admin/partners', { kind, code, email: person.email }, 201);
    await admin.post('/admin/commission-rules', { kind, type: 'PERCENT', percent }, 201);
  }

  for (const [index, day] of PAYOUT_DAYS.entries()) {
    yield day;
    const { items } = await admin.get<{ items: Due[] }>('/admin/commissions/due');
    for (const { partnerId, amounts } of items) {
      for (const { amount, currency } of amounts.filter((due) => due.amount > 0)) {
        const payout = { partnerId, amount, currency, reference: `${index + 1}차 정산` };
        await admin.post('/admin/commission-payouts', payout, 201);
      }
    }
  }
}
