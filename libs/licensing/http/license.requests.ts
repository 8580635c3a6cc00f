import {
  Code,
  fold,
  Instant,
  Int,
  OneOf,
  PageQuery,
  Reason,
  ReasonRequest,
  Strict,
  Text,
  Uuid,
} from '#platform';
import { OWNER_TYPES, type OwnerType, typedCode } from '#platform/domain';
import { MAX_SEATS } from '../domain/allowance.js';
import { LICENSE_TYPES, type LicenseType, USAGE_CATEGORIES, type UsageCategory } from '../domain/policy.js';
import { LICENSE_STATUSES, type LicenseStatus } from '../domain/status.js';
import { LimitsRequest } from './catalog.requests.js';

export class MyLicensesQuery {
  @Code(32, { optional: true }) productCode?: string;
  @OneOf(LICENSE_STATUSES, { optional: true }) status?: LicenseStatus;
}

function tidyKey(text: string): string {
  return typedCode(text).replace(/(.{5})(?=.)/gu, '$1-');
}

export class LicenseSearchQuery extends PageQuery {
  @Text({ max: 254, optional: true, tidy: (text) => fold(text).toLowerCase(), description: "The owner's" })
  email?: string;
  @Uuid({ optional: true }) ownerId?: string;
  // Wide enough for whatever a search box holds: text that is no key finds nothing.
  @Text({ min: 0, max: 400, optional: true, tidy: tidyKey }) licenseKey?: string;
  @Code(32, { optional: true }) productCode?: string;
  @Uuid({ optional: true }) productId?: string;
  @Uuid({ optional: true }) planId?: string;
  @Uuid({ optional: true }) sourceOrderId?: string;
  @OneOf(LICENSE_STATUSES, { optional: true }) status?: LicenseStatus;
  @OneOf(LICENSE_TYPES, { optional: true }) licenseType?: LicenseType;
  @OneOf(USAGE_CATEGORIES, { optional: true }) usageCategory?: UsageCategory;
}

@Strict()
export class IssueRequest {
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @Uuid() planId!: string;
  @Int({ min: 1, max: MAX_SEATS, optional: true, description: '1 by default' }) seats?: number;
  @OneOf(USAGE_CATEGORIES, { optional: true, description: 'COMMERCIAL by default' })
  usageCategory?: UsageCategory;
  @Instant({ optional: true, description: 'Now by default' }) validFrom?: Date;
  @Instant({ optional: true, description: "By default the plan's duration later" }) validUntil?: Date;
  @Reason({ optional: true }) reason?: string;
}

@Strict()
export class OverrideRequest extends LimitsRequest {
  @Int({ min: 1, max: MAX_SEATS, optional: true, description: 'Its subscription is billed as before' })
  seats?: number;
  @Reason() reason!: string;
}

export class LicenseTransferRequest extends ReasonRequest {
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
}

@Strict()
export class ExtendRequest extends ReasonRequest {
  @Instant({ optional: true, description: 'The new end. Give this or days' }) validUntil?: Date;
  @Int({ min: 1, max: 36_500, optional: true }) days?: number;
}
