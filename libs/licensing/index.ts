export { LicenseAdmin } from './application/license-admin.js';
export { OrderGrants, type Remainder } from './application/order-grants.js';
export { type Plan, Plans } from './application/plans.js';
export { type Product, Products } from './application/products.js';
export { type Alternative, type Seller, SellerHook } from './application/usage/seller.js';
export {
  LicenseExtended,
  LicenseReinstated,
  LicenseRevoked,
  LicenseSuspended,
  LicenseTransferred,
} from './domain/events.js';
export { type AddOn, type AddOnEffect, type Extent, MAX_SEATS } from './domain/allowance.js';
export type { LicenseState, Offer, Scope } from './domain/license-state.js';
export { checkedLimits, type Limit, type NewLimit } from './domain/limit.js';
export { LimitRequest, LimitView } from './http/limit.dto.js';
export { termsOf } from './domain/plan.js';
export { FeatureView } from './http/plan-texts.dto.js';
export { endOfTerm, type GraceRule, type Policy } from './domain/policy.js';
export type { Period } from './domain/usage/windows.js';
export { PolicyView } from './http/catalog.views.js';
export { licensingEntities, LicensingModule } from './licensing.module.js';
export { LicenseFacts } from './application/license-facts.js';
export { LimitAudit } from './application/limit-audit.js';
