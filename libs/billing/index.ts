export { BooksAudit } from './application/audit/books-audit.js';
export { GatewayAudit } from './application/audit/gateway-audit.js';
export { Prices } from './application/prices.js';
export { billingAuditProviders } from './billing-audit.providers.js';
export { billingEntities, BillingModule } from './billing.module.js';
export { BillingSettings, billingSettings } from './infrastructure/billing-settings.js';
export { TossSettings, tossSettings } from './infrastructure/toss/toss-settings.js';
