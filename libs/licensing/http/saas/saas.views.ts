import { Attributes, Flag, Instant, Nested, OneOf, Text, Uuid } from '#platform';
import { OWNER_TYPES, type OwnerType } from '#platform/domain';
import type { HeldLicense } from '../../application/current-license.js';
import type { Product } from '../../application/products.js';
import { SERVICE_STATUSES, type ServiceStatus } from '../../application/saas/service-subscriptions.js';
import { entitlementsOf, limitsOf } from '../../domain/allowance.js';
import type { Values } from '../../domain/policy.js';
import { type Level, levelOf, SERVICE_PLANS, type ServicePlan } from '../../domain/service-level.js';
import { LimitView } from '../limit.dto.js';

const EXPIRY = { optional: true, nullable: true, description: 'Grace included; null for never' };

export class ServiceAccessView {
  @Flag() hasAccess!: boolean;
  @OneOf(SERVICE_PLANS) plan!: ServicePlan;
  @OneOf(SERVICE_STATUSES) status!: ServiceStatus;
  @Instant(EXPIRY) expiresAt?: Date | null;
}

class ServiceSubscriptionView {
  @Text() serviceCode!: string;
  @Text() serviceName!: string;
  @OneOf(SERVICE_PLANS) plan!: ServicePlan;
  @OneOf(SERVICE_STATUSES) status!: ServiceStatus;
  @Instant() purchasedAt?: Date;
  @Instant(EXPIRY) expiresAt?: Date | null;
}

export class ServiceSubscriptionListView {
  @Nested(ServiceSubscriptionView, { list: true }) subscriptions!: ServiceSubscriptionView[];
}

class NewServiceView {
  @Uuid() id!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ optional: true }) description?: string;
  @Text({ optional: true }) gumroadProductId?: string;
  @Instant() createdAt!: Date;
}

class ServiceView extends NewServiceView {
  @Instant() updatedAt!: Date;
}

export class ServiceListView {
  @Nested(ServiceView, { list: true }) services!: ServiceView[];
}

export class ServiceCreatedView {
  @Flag() success!: boolean;
  @Nested(NewServiceView) service!: NewServiceView;
}

export class ServiceOutcomeView {
  @Flag() success!: boolean;
  @Text() message!: string;
}

export class ServiceActivatedView extends ServiceOutcomeView {
  @Uuid() userId!: string;
}

export class CurrentLicenseView {
  @Uuid() id!: string;
  @OneOf(OWNER_TYPES) ownerType!: OwnerType;
  @Uuid() ownerId!: string;
  @OneOf(['BASIC', 'PRO']) plan!: Level;
  @Text() planCode!: string;
  @Flag() isTrial!: boolean;
  @Instant({ ...EXPIRY, optional: false }) expiresAt!: Date | null;
  @Text({ list: true }) entitlements!: string[];
  @Attributes() values!: Values;
  @Nested(LimitView, { list: true }) limits!: LimitView[];
}

export function serviceView({ description, gumroadProductId, ...product }: Product): ServiceView {
  return {
    ...product,
    description: description ?? undefined,
    gumroadProductId: gumroadProductId ?? undefined,
  };
}

export function currentLicenseView(license: HeldLicense): CurrentLicenseView {
  const { planCode, values } = license.policySnapshot;
  return {
    ...license,
    ...{ plan: levelOf(license), planCode, isTrial: license.isTrial, expiresAt: license.graceUntil },
    ...{ entitlements: entitlementsOf(license, license.isGuest), values, limits: limitsOf(license) },
  };
}
