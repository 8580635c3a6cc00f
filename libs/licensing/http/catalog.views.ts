import {
  type Attribute,
  Attributes,
  Flag,
  Instant,
  Int,
  InternalNotes,
  Metadata,
  Nested,
  OneOf,
  Text,
  TranslationsDto,
  Uuid,
} from '#platform';
import { PLAN_STATUSES, type PlanStatus } from '../domain/plan.js';
import {
  LICENSE_TYPES,
  type LicenseType,
  type Policy,
  type Seating,
  SEATINGS,
  type Terms,
  type Values,
} from '../domain/policy.js';
import { LimitView } from './limit.dto.js';
import { PlanTranslationsDto, StaffFeatureView } from './plan-texts.dto.js';

export class ProductView {
  @Uuid() id!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Nested(TranslationsDto) translations!: TranslationsDto;
  @Text({ nullable: true }) gumroadProductId!: string | null;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

class TermsView implements Terms {
  @OneOf(LICENSE_TYPES) licenseType!: LicenseType;
  @Int() durationDays!: number;
  @Int() graceDays!: number;
  @Int() maxActivations!: number;
  @Int() maxConcurrentSessions!: number;
  @Int() allowOfflineDays!: number;
  @Int({ nullable: true }) maxTransfersPer30Days!: number | null;
  @Text({ list: true }) entitlements!: string[];
  @Attributes() values!: Values;
  @Nested(LimitView, { list: true }) limits!: LimitView[];
  @OneOf(SEATINGS) seating!: Seating;
  @Int() guestsPerSeat!: number;
  @Text({ list: true, nullable: true }) guestEntitlements!: string[] | null;
}

export class PolicyView extends TermsView implements Policy {
  @Text() productCode!: string;
  @Text() planCode!: string;
  @Text() planName!: string;
  @Int() planVersion!: number;
}

class CountedTermsView extends TermsView {
  @Int() version!: number;
  @Int() licenseCount!: number;
  @Int({ description: 'Those that are active or in grace' }) usableLicenseCount!: number;
}

class PlanVersionView extends CountedTermsView {
  @Instant() since!: Date;
}

export class PlanVersionListView {
  @Nested(PlanVersionView, { list: true }) versions!: PlanVersionView[];
}

export class PlanView extends CountedTermsView {
  @Uuid() id!: string;
  @Uuid() productId!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Text({ nullable: true }) termsText!: string | null;
  @Nested(StaffFeatureView, { list: true }) features!: StaffFeatureView[];
  @Nested(PlanTranslationsDto) translations!: PlanTranslationsDto;
  @InternalNotes() internalNotes!: string | null;
  @Metadata() metadata!: Record<string, Attribute>;
  @Int() tier!: number;
  @Flag() isSignupTrial!: boolean;
  @Int({ nullable: true }) organizationTrialSeats!: number | null;
  @Flag() isFreePlan!: boolean;
  @Flag() isRecommended!: boolean;
  @Flag() isContactSales!: boolean;
  @OneOf(PLAN_STATUSES) status!: PlanStatus;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}
