import { Flag, Instant, Int, OneOf, Text, Uuid } from '#platform';
import { LICENSE_TYPES, type LicenseType, type Policy, type Terms } from '../domain/policy.js';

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
}

export class PolicyView extends TermsView implements Policy {
  @Text() productCode!: string;
  @Text() planCode!: string;
  @Text() planName!: string;
}

export class PlanView extends TermsView {
  @Uuid() id!: string;
  @Uuid() productId!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Int() tier!: number;
  @Flag() isSignupTrial!: boolean;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}
