import { Controller, Get, Param, Query } from '@nestjs/common';
import { Answers, CallerId, Public } from '#platform';
import { CurrentLicense } from '../../application/current-license.js';
import { Products } from '../../application/products.js';
import { ServiceSubscriptions } from '../../application/saas/service-subscriptions.js';
import { SaasErrors } from './saas-errors.js';
import { CurrentLicenseQuery, ServicePath } from './saas.requests.js';
import {
  CurrentLicenseView,
  currentLicenseView,
  ServiceAccessView,
  ServiceListView,
  ServiceSubscriptionListView,
  serviceView,
} from './saas.views.js';

@Controller('api')
export class SaasController {
  constructor(
    private readonly subscriptions: ServiceSubscriptions,
    private readonly current: CurrentLicense,
    private readonly products: Products,
  ) {}

  @Get('services')
  @Public()
  @Answers(200, ServiceListView, 'The active products')
  async services(): Promise<ServiceListView> {
    return { services: (await this.products.onSale()).map(serviceView) };
  }

  @Get('subscriptions')
  @SaasErrors()
  @Answers(200, ServiceSubscriptionListView, 'Each service that the caller has or had')
  async list(@CallerId() userId: string): Promise<ServiceSubscriptionListView> {
    return { subscriptions: await this.subscriptions.of(userId) };
  }

  @Get('subscriptions/:serviceCode')
  @SaasErrors()
  @Answers(200, ServiceAccessView, 'Whether the caller may use a service')
  async get(@CallerId() userId: string, @Param() { serviceCode }: ServicePath): Promise<ServiceAccessView> {
    const standing = await this.subscriptions.to(serviceCode, userId);
    return { hasAccess: standing.plan !== 'NONE', ...standing };
  }

  /** The fixed format above has no room for what a licence allows. */
  @Get('v1/me/current-license')
  @Answers(200, CurrentLicenseView, "The caller's best usable licence of a product")
  async license(
    @CallerId() userId: string,
    @Query() { productCode, organizationId }: CurrentLicenseQuery,
  ): Promise<CurrentLicenseView> {
    return currentLicenseView(await this.current.of({ userId, productCode, ownerId: organizationId }));
  }
}
