import { Code, EditOf, Flag, fold, Int, NotOffered, OneOf, PageQuery, Text, Uuid } from '#platform';
import { LICENSE_TYPES, type LicenseType } from '../domain/policy.js';

const MAX_DAYS = 36_500;
const MAX_DEVICES = 10_000;

export class ProductEditRequest {
  @Text({ max: 255, optional: true }) name?: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @Flag({ optional: true, description: 'An inactive product is not sold; its licences keep working' })
  isActive?: boolean;
}

export class NewProductRequest {
  @Code(32, { description: "The audience of the product's tokens. It cannot change" }) code!: string;
  @Text({ max: 255 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true }) description?: string;
}

/** A new plan allows one device, one session, no offline use and any number of transfers, unless it says otherwise. */
export class LimitsRequest {
  @Int({ min: 1, max: MAX_DEVICES, optional: true }) maxActivations?: number;
  @Int({ min: 1, max: MAX_DEVICES, optional: true }) maxConcurrentSessions?: number;
  @Int({ min: 0, max: 3650, optional: true }) allowOfflineDays?: number;
  @Int({ min: 0, max: 1000, optional: true, nullable: true, description: 'Null for no limit' })
  maxTransfersPer30Days?: number | null;
  @Text({ max: 100, list: { max: 100 }, optional: true, tidy: fold }) entitlements?: string[];
}

export class NewPlanRequest extends LimitsRequest {
  @Uuid() productId!: string;
  @Code(64) code!: string;
  @Text({ max: 255 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @OneOf(LICENSE_TYPES) licenseType!: LicenseType;
  @Int({
    min: 0,
    max: 1000,
    optional: true,
    description: 'Moving to a higher tier is an upgrade; 0 by default',
  })
  tier?: number;
  @Int({ min: 0, max: MAX_DAYS, optional: true, description: 'Required unless PERPETUAL' })
  durationDays?: number;
  @Int({ min: 0, max: 3650, optional: true, description: '0 by default' }) graceDays?: number;
  @Flag({ optional: true, description: 'Every new user gets this TRIAL plan once' }) isSignupTrial?: boolean;
  @Flag({ optional: true, description: 'An inactive plan is neither sold nor issued' }) isActive?: boolean;
  @NotOffered('usage limits') limits?: undefined;
}

export class PlanEditRequest extends EditOf(NewPlanRequest) {}

export class PlanQuery extends PageQuery {
  @Uuid({ optional: true }) productId?: string;
  @Flag({ optional: true }) isActive?: boolean;
}
