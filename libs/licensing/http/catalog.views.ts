import { Attributes, Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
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

export class ProductView {
  @Uuid() id!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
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

export class PlanView extends TermsView {
  @Uuid() id!: string;
  @Uuid() productId!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Int() tier!: number;
  @Int() version!: number;
  @Flag() isSignupTrial!: boolean;
  @Int({ nullable: true }) organizationTrialSeats!: number | null;
  @Flag() isFreePlan!: boolean;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}
