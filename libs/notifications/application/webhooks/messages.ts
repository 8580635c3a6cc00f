/** From domain events to the public contract, field by field: nothing is passed on because it happens to be there. */
import {
  amountOwed,
  type CreditPosted,
  type Invoice,
  type InvoiceCredited,
  type OrderEvent,
  type OrderState,
  type SubscriptionEvent,
} from '#billing';
import type { LicenseEvent, LicenseState, UsageThresholdCrossed } from '#licensing';
import type { Owner } from '#platform/domain';
import type { Message } from '../../domain/webhooks/delivery.js';
import type * as payloads from './payloads.js';

export type MessageOf<Data> = Message & { data: Data };
type Owned = Owner & { id: string };

export function licenseMessage(
  license: Readonly<LicenseState>,
  at: Date,
): MessageOf<payloads.WebhookLicenseData> {
  const { policySnapshot: policy, addOns } = license;
  return about(license, at, {
    license: {
      ...owned(license),
      ...pick(license, 'productId', 'planId', 'licenseType', 'status', 'isTrial', 'seats'),
      ...pick(license, 'validFrom', 'validUntil', 'graceUntil'),
      ...pick(policy, 'productCode', 'planCode'),
      entitlements: [...new Set([policy, ...addOns].flatMap(({ entitlements }) => entitlements))],
      addOns: addOns.map((addOn) => pick(addOn, 'code', 'quantity')),
      orderId: license.sourceOrderId,
    },
  });
}

export function transferMessage({ license, change }: LicenseEvent): MessageOf<payloads.WebhookTransferData> {
  const { ownerType, ownerId } = change.before as Owner;
  return adding(licenseMessage(license, change.at), { formerOwnerType: ownerType, formerOwnerId: ownerId });
}

export function seatMessage({ license, change }: LicenseEvent): MessageOf<payloads.WebhookSeatData> {
  const { isGuest } = (change.after ?? change.before) as { isGuest: boolean };
  return adding(licenseMessage(license, change.at), { userId: change.userId as string, isGuest });
}

export function deviceMessage({ license, change }: LicenseEvent): MessageOf<payloads.WebhookDeviceData> {
  const { activationId } = change.after as { activationId: string };
  return adding(licenseMessage(license, change.at), { userId: change.userId as string, activationId });
}

export function subscriptionMessage(event: SubscriptionEvent): MessageOf<payloads.WebhookSubscriptionData> {
  const { subscription: state, formerStatus = null, change } = event;
  const hasEnded = state.status === 'CANCELED' || state.status === 'EXPIRED';
  const subscription = {
    ...owned(state),
    ...pick(state, 'licenseId', 'productId', 'priceId', 'status', 'amount', 'currency'),
    ...pick(state, 'paidThrough', 'autoRenew', 'trialEndsAt'),
    quantity: state.makeup.quantity,
    interval: pick(state.interval, 'unit', 'count'),
    cancelAtPeriodEnd: state.cancellation !== null && !hasEnded,
    nextRetryAt: state.retryAt,
    nextPriceId: state.scheduledChange?.to.priceId ?? null,
    couponCode: state.coupon?.code ?? null,
  };
  return about(state, change.at, { subscription, formerStatus });
}

export function invoiceMessage(invoice: Readonly<Invoice>, at: Date): MessageOf<payloads.WebhookInvoiceData> {
  return about(invoice, at, {
    invoice: {
      ...owned(invoice),
      ...pick(invoice, 'number', 'status', 'orderId', 'subscriptionId', 'total', 'vat', 'credit', 'currency'),
      ...pick(invoice, 'periodStart', 'periodEnd', 'dueAt', 'paidAt'),
      amountDue: amountOwed(invoice),
      issuedAt: invoice.createdAt,
    },
  });
}

export function creditNoteMessage(event: InvoiceCredited): MessageOf<payloads.WebhookCreditNoteData> {
  const creditNote = pick(event.creditNote, 'number', 'total', 'vat');
  return adding(invoiceMessage(event.invoice, event.at), { creditNote });
}

export function creditMessage({ lot, entry, at }: CreditPosted): MessageOf<payloads.WebhookCreditData> {
  return about(lot, at, {
    lot: { ...owned(lot), ...pick(lot, 'source', 'remaining', 'currency', 'expiresAt') },
    ...pick(entry, 'amount', 'orderId'),
  });
}

export function refundRequestMessage(event: OrderEvent): MessageOf<payloads.WebhookRefundRequestData> {
  const refund = event.change.after as { refundId: string; amount: number; credit: number };
  return adding(orderMessage(event), pick(refund, 'refundId', 'amount', 'credit'));
}

export function refundMessage(event: OrderEvent): MessageOf<payloads.WebhookRefundData> {
  const before = event.change.before as Pick<OrderState, 'refundedAmount' | 'refundedCredit'>;
  return adding(orderMessage(event), {
    amount: event.order.refundedAmount - before.refundedAmount,
    credit: event.order.refundedCredit - before.refundedCredit,
  });
}

export function refundFailureMessage(event: OrderEvent): MessageOf<payloads.WebhookRefundFailureData> {
  return adding(orderMessage(event), pick(event.change.after as { refundId: string }, 'refundId'));
}

export function usageMessage({ license, change }: LicenseEvent): MessageOf<payloads.WebhookUsageData> {
  const counted = change.after as { metric: string; per?: string; resource?: string | null };
  const { metric, per = null, resource = null } = counted;
  const holder = { licenseId: license.id, ...pick(license, 'ownerType', 'ownerId') };
  const { productCode } = license.policySnapshot;
  return about(license, change.at, { ...holder, productCode, metric, per, resource });
}

export function thresholdMessage(event: UsageThresholdCrossed): MessageOf<payloads.WebhookThresholdData> {
  const { threshold, reading } = event;
  return adding(usageMessage(event), { threshold, ...pick(reading, 'used', 'limit', 'days', 'resetsAt') });
}

function orderMessage({ order, change }: OrderEvent): MessageOf<{ order: payloads.WebhookOrder }> {
  return about(order, change.at, {
    order: {
      ...owned(order),
      ...pick(order, 'status', 'licenseId', 'subscriptionId', 'currency'),
      ...pick(order, 'amount', 'creditApplied', 'refundedAmount', 'refundedCredit'),
    },
  });
}

function about<Data extends object>({ id, ownerId }: Owned, occurredAt: Date, data: Data): MessageOf<Data> {
  return { occurredAt, subjectId: id, ownerId, data };
}

function adding<Data, More>(message: MessageOf<Data>, more: More): MessageOf<Data & More> {
  return { ...message, data: { ...message.data, ...more } };
}

function owned(record: Owned): Owned {
  return pick(record, 'id', 'ownerType', 'ownerId');
}

function pick<Source, Key extends keyof Source>(source: Source, ...keys: Key[]): Pick<Source, Key> {
  return Object.fromEntries(keys.map((key) => [key, source[key]])) as Pick<Source, Key>;
}
