export { BooksAudit } from './application/audit/books-audit.js';
export { GatewayAudit } from './application/audit/gateway-audit.js';
export * from './application/billing-facts.js';
export { ReferrerHook } from './application/orders/referrer.js';
export { SalesFacts } from './application/orders/sales-facts.js';
export { LinkTokens } from './application/payment-links/link-tokens.js';
export { Prices } from './application/prices.js';
export { billingAuditProviders } from './billing-audit.providers.js';
export { billingEntities, BillingModule } from './billing.module.js';
export * from './domain/credit-events.js';
export * from './domain/invoices/invoice-events.js';
export { amountOwed, type Invoice, payBy } from './domain/invoices/invoice.js';
export type { Line } from './domain/lines.js';
export * from './domain/orders/order-events.js';
export {
  type Buyer,
  holdsMoney,
  isSale,
  type OrderState,
  type Sale,
  totalOf,
} from './domain/orders/order-state.js';
export * from './domain/subscriptions/subscription-events.js';
export { renewsItself, type SubscriptionState } from './domain/subscriptions/subscription-state.js';
export { tossWindowSources } from './http/payment-links/toss-window.js';
export { BillingSettings, billingSettings } from './infrastructure/billing-settings.js';
export { StoreSettings, storeSettings } from './infrastructure/stores/store-settings.js';
export { checkToss } from './infrastructure/toss/toss-check.js';
export { TossSettings, tossSettings } from './infrastructure/toss/toss-settings.js';
