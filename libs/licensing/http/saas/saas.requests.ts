import { Email } from '#identity';
import { Code, fold, Int, OneOf, Strict, Text, Uuid } from '#platform';
import { SERVICE_PLANS, type ServicePlan } from '../../domain/service-level.js';

/** Any text will do: one that is no code is simply not found. */
export class ServicePath {
  @Text({ max: 255, tidy: fold }) serviceCode!: string;
}

export class SubscriberRequest extends ServicePath {
  @Email() email!: string;
}

/** Strict, because a misspelt `expiresInDays` would give access for ever. */
@Strict()
export class ActivationRequest extends SubscriberRequest {
  @OneOf(SERVICE_PLANS, { optional: true, description: 'PRO by default. NONE deactivates' })
  plan?: ServicePlan;
  @Int({ min: 1, max: 36_500, optional: true, description: 'Counted from now; left out, it never ends' })
  expiresInDays?: number;
}

export class NewServiceRequest {
  @Code(32) code!: string;
  @Text({ max: 255 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true }) description?: string;
  @Text({ max: 255, optional: true }) gumroadProductId?: string;
}

export class CurrentLicenseQuery {
  @Code(32) productCode!: string;
  @Uuid({ optional: true, description: "Only this organization's licences" }) organizationId?: string;
}
