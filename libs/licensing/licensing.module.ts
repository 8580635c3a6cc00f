import { Module } from '@nestjs/common';
import { IdentityModule } from '#identity';
import { KeyRing } from '#platform';
import { CurrentLicense } from './application/current-license.js';
import { Departures } from './application/departures.js';
import { DeviceAccess } from './application/device-access.js';
import { Diagnosis } from './application/diagnosis.js';
import { ExpirySweep } from './application/expiry-sweep.js';
import { FreePlans } from './application/free-plans.js';
import { LicenseAdmin } from './application/license-admin.js';
import { LicenseFacts } from './application/license-facts.js';
import { LicenseQueries } from './application/license-queries.js';
import { LicenseStatistics } from './application/license-statistics.js';
import { Offers } from './application/offers.js';
import { OrderGrants } from './application/order-grants.js';
import { PlanReports } from './application/plan-reports.js';
import { Plans } from './application/plans.js';
import { Products } from './application/products.js';
import { Campaigns } from './application/redeem/campaigns.js';
import { Redeem } from './application/redeem/redeem.js';
import { ServiceGrants } from './application/saas/service-grants.js';
import { ServiceSubscriptions } from './application/saas/service-subscriptions.js';
import { Services } from './application/saas/services.js';
import { StoreGrants } from './application/saas/store-grants.js';
import { SeatCare } from './application/seat-care.js';
import { Trials } from './application/trials.js';
import { Meters } from './application/usage/meters.js';
import { SellerHook } from './application/usage/seller.js';
import { AdminLicensesController } from './http/admin-licenses.controller.js';
import { AdminPlansController } from './http/admin-plans.controller.js';
import { AdminProductsController } from './http/admin-products.controller.js';
import { DevicesController } from './http/devices.controller.js';
import { LicenseSupportController } from './http/license-support.controller.js';
import { LicensesController } from './http/licenses.controller.js';
import { LicensingExport } from './http/licensing-export.js';
import { AdminCampaignsController } from './http/redeem/admin-campaigns.controller.js';
import { RedeemController } from './http/redeem/redeem.controller.js';
import { AdminSaasController } from './http/saas/admin-saas.controller.js';
import { SaasController } from './http/saas/saas.controller.js';
import { SeatsController } from './http/seats/seats.controller.js';
import { VerdictCounter } from './http/verdict-counter.js';
import { importControllers, importEntities, importProviders } from './imports.providers.js';
import * as catalogEntities from './infrastructure/catalog.entities.js';
import { LicenseTokens } from './infrastructure/license-tokens.js';
import * as licenseEntities from './infrastructure/license.entities.js';
import { LicenseRepository } from './infrastructure/license.repository.js';
import { OpenSessions } from './infrastructure/open-sessions.js';
import { PlanRepository } from './infrastructure/plan.repository.js';
import * as redeemEntities from './infrastructure/redeem.entities.js';
import { StoreGrantEntity } from './infrastructure/store-grant.entity.js';
import * as usageEntities from './infrastructure/usage/usage.entities.js';
import { usageControllers, usageProviders } from './usage.providers.js';

export const licensingEntities = [
  ...importEntities,
  StoreGrantEntity,
  ...Object.values({
    ...catalogEntities,
    ...licenseEntities,
    ...redeemEntities,
    ...usageEntities,
  }),
];

@Module({
  imports: [IdentityModule],
  controllers: [
    ...importControllers,
    DevicesController,
    LicensesController,
    SeatsController,
    SaasController,
    AdminSaasController,
    AdminProductsController,
    AdminPlansController,
    // First, or `admin/licenses/:id` would take `statistics` for an id.
    LicenseSupportController,
    AdminLicensesController,
    RedeemController,
    AdminCampaignsController,
    ...usageControllers,
  ],
  providers: [
    Departures,
    DeviceAccess,
    Diagnosis,
    LicensingExport,
    ExpirySweep,
    LicenseAdmin,
    LicenseFacts,
    LicenseQueries,
    LicenseRepository,
    LicenseStatistics,
    LicenseTokens,
    KeyRing.provider('LICENSE'),
    Campaigns,
    Redeem,
    OpenSessions,
    OrderGrants,
    PlanReports,
    PlanRepository,
    Plans,
    Offers,
    Products,
    SeatCare,
    ServiceGrants,
    Services,
    ServiceSubscriptions,
    StoreGrants,
    Trials,
    VerdictCounter,
    ...usageProviders,
    ...importProviders,
    FreePlans,
    CurrentLicense,
  ],
  exports: [
    LicenseAdmin,
    LicenseFacts,
    Meters,
    Offers,
    OrderGrants,
    Plans,
    Products,
    SellerHook,
    Services,
    StoreGrants,
  ],
})
export class LicensingModule {}
