import {
  type Attribute,
  Attributes,
  Code,
  EditOf,
  Flag,
  fold,
  Int,
  InternalNotes,
  Metadata,
  Nested,
  OneOf,
  PageQuery,
  Strict,
  Text,
  TranslationsDto,
  Uuid,
} from '#platform';
import { MAX_SEATS } from '../domain/allowance.js';
import { PLAN_STATUSES, type PlanStatus } from '../domain/plan.js';
import { LICENSE_TYPES, type LicenseType, type Seating, SEATINGS, type Values } from '../domain/policy.js';
import { LimitRequest } from './limit.dto.js';
import { FeatureRequest, MAX_TERMS_TEXT, PlanTranslationsDto } from './plan-texts.dto.js';

const MAX_DAYS = 36_500;
const MAX_DEVICES = 10_000;

export class ProductEditRequest {
  @Text({ max: 255, optional: true }) name?: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
  @Text({ max: 255, optional: true, nullable: true }) gumroadProductId?: string | null;
  @Flag({ optional: true, description: 'An inactive product is not sold; its licences keep working' })
  isActive?: boolean;
}

export class NewProductRequest {
  @Code(32, { description: "The audience of the product's tokens. It cannot change" }) code!: string;
  @Text({ max: 255 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true }) description?: string;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
  @Text({ max: 255, optional: true }) gumroadProductId?: string;
}

/** A new plan allows one device, one session, no offline use and any number of transfers, unless it says otherwise. */
export class LimitsRequest {
  @Int({ min: 1, max: MAX_DEVICES, optional: true }) maxActivations?: number;
  @Int({ min: 1, max: MAX_DEVICES, optional: true }) maxConcurrentSessions?: number;
  @Int({ min: 0, max: 3650, optional: true }) allowOfflineDays?: number;
  @Int({ min: 0, max: 1000, optional: true, nullable: true, description: 'Null for no limit' })
  maxTransfersPer30Days?: number | null;
  @Text({ max: 100, list: { max: 100 }, optional: true, tidy: fold }) entitlements?: string[];
  @Attributes({
    most: 30,
    longest: 100,
    optional: true,
    description: 'Passed to the application as they are',
  })
  values?: Values;
  @Nested(LimitRequest, { list: { max: 50 }, optional: true }) limits?: LimitRequest[];
  @Int({ min: 0, max: 100, optional: true, description: 'With named seats' }) guestsPerSeat?: number;
  @Text({
    max: 100,
    list: { max: 100 },
    optional: true,
    nullable: true,
    tidy: fold,
    description: "Null for the members' own",
  })
  guestEntitlements?: string[] | null;
}

class PlanDetailsRequest extends LimitsRequest {
  @Uuid() productId!: string;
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
  @OneOf(SEATINGS, { optional: true, description: 'FLOATING by default' }) seating?: Seating;
  @Int({
    min: 1,
    max: MAX_SEATS,
    optional: true,
    nullable: true,
    description: 'An organization can start this TRIAL plan, with so many seats',
  })
  organizationTrialSeats?: number | null;
  @Flag({ optional: true, description: 'This PERPETUAL plan applies to whoever has no other' })
  isFreePlan?: boolean;
  @Flag({ optional: true, description: 'At most one plan of a product' }) isRecommended?: boolean;
  @Flag({ optional: true, description: 'Listed without a price; only staff issue it' })
  isContactSales?: boolean;
  @Nested(FeatureRequest, { list: { max: 50 }, optional: true, description: 'For display only' })
  features?: FeatureRequest[];
  @Text({
    max: MAX_TERMS_TEXT,
    multiline: true,
    optional: true,
    nullable: true,
    description: 'Conditions of sale, for display',
  })
  termsText?: string | null;
  @Nested(PlanTranslationsDto, { optional: true }) translations?: PlanTranslationsDto;
  @InternalNotes({ optional: true }) internalNotes?: string | null;
  @Metadata({ optional: true }) metadata?: Record<string, Attribute>;
}

export class NewPlanRequest extends PlanDetailsRequest {
  @Code(64) code!: string;
}

@Strict()
export class PlanCopyRequest extends EditOf(PlanDetailsRequest) {
  @Code(64) code!: string;
}

export class PlanEditRequest extends EditOf(NewPlanRequest) {}

export class PlanQuery extends PageQuery {
  @Uuid({ optional: true }) productId?: string;
  @Flag({ optional: true }) isActive?: boolean;
  @OneOf(PLAN_STATUSES, { optional: true, description: 'All but RETIRED by default' }) status?: PlanStatus;
  @OneOf(LICENSE_TYPES, { optional: true }) licenseType?: LicenseType;
  @Text({ max: 255, optional: true, description: 'Part of the code, name or description, in any language' })
  q?: string;
}
