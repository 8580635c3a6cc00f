export { Prices } from './application/prices.js';
export { billingEntities, BillingModule } from './billing.module.js';
export { BillingSettings, billingSettings } from './infrastructure/billing-settings.js';
export { TossSettings, tossSettings } from './infrastructure/toss/toss-settings.js';
