import type * as api from '#api';

export const ORDER_STATUSES: api.OrderView['status'][] = [
  'PENDING',
  'WAITING_FOR_DEPOSIT',
  'PAID',
  'PARTIALLY_REFUNDED',
  'REFUNDED',
  'FAILED',
  'EXPIRED',
];
export const INVOICE_STATUSES: api.InvoiceView['status'][] = [
  'OPEN',
  'PAID',
  'VOID',
  'UNCOLLECTIBLE',
  'REFUNDED',
];
export const LICENSE_STATUSES: api.LicenseView['status'][] = [
  'PENDING',
  'ACTIVE',
  'EXPIRED_GRACE',
  'EXPIRED_HARD',
  'SUSPENDED',
  'REVOKED',
];
export const SUBSCRIPTION_STATUSES: api.SubscriptionView['status'][] = [
  'TRIAL',
  'ACTIVE',
  'PAST_DUE',
  'PAUSED',
  'SUSPENDED',
  'CANCELED',
  'EXPIRED',
];
export const REFERRAL_STATUSES: api.ReferralView['status'][] = ['ACTIVE', 'EXPIRING', 'EXPIRED', 'SUSPENDED'];
