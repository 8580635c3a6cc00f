import type { Story } from './calendar.js';
import type { Customer } from './customer.js';
import { REFERRAL_CODES } from './partners.js';
import type { Stage } from './stage.js';

export async function found(owner: Customer, name: string): Promise<string> {
  return (await owner.api.post<{ id: string }>('/organizations', { name }, 201)).id;
}

export async function invite(
  owner: Customer,
  organizationId: string,
  email: string,
  role = 'member',
): Promise<string> {
  const path = `/organizations/${organizationId}/invitations`;
  return (await owner.api.post<{ id: string }>(path, { email, role }, 201)).id;
}

/** A new colleague, who gets a seat and starts using it. */
export async function hire(
  stage: Stage,
  { owner, organizationId, licenseId }: { owner: Customer; organizationId: string; licenseId: string },
  role?: 'admin',
): Promise<void> {
  const member = await stage.signUp();
  const invitationId = await invite(owner, organizationId, member.person.email, role);
  await member.api.post(`/invitations/${invitationId}/accept`, {});
  await owner.api.put(`/licenses/${licenseId}/seats/${member.id}`, {});
  await member.useApp(0, licenseId);
}

/** A company that pays its first month on invoice, and then leaves it to a card. */
export async function* company(stage: Stage): Story {
  yield 140;
  const owner = await stage.signUp();
  const organizationId = await found(owner, '예시 엔지니어링');
  const purchase = { priceId: stage.prices.KRW.team, quantity: 3, organizationId };
  const transfer = await owner.transfer({ ...purchase, referralCode: REFERRAL_CODES.partner });

  yield 142;
  await stage.admin.post(`/admin/bank-transfers/${transfer.id}/approve`, { note: '입금 확인' });
  const { licenseId, subscriptionId } = await owner.api.get<{ licenseId: string; subscriptionId: string }>(
    `/orders/${transfer.orderId}`,
  );
  const team = { owner, organizationId, licenseId };
  await owner.api.put(`/licenses/${licenseId}/seats/${owner.id}`, {});
  await hire(stage, team, 'admin');

  yield 160;
  await owner.saveCard(organizationId);
  await owner.api.put(`/subscriptions/${subscriptionId}`, { autoRenew: true });
  await hire(stage, team);

  yield 280;
  await owner.api.post(`/subscriptions/${subscriptionId}/change-plan`, { quantity: 4 });
  await hire(stage, team);
}
