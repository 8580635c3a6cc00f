import { Body, Controller, Post } from '@nestjs/common';
import { RequiresKey } from '#identity';
import { Answers } from '#platform';
import { ServiceGrants } from '../../application/saas/service-grants.js';
import { Services } from '../../application/saas/services.js';
import { SaasErrors } from './saas-errors.js';
import { ActivationRequest, NewServiceRequest, SubscriberRequest } from './saas.requests.js';
import { ServiceActivatedView, ServiceCreatedView, ServiceOutcomeView, serviceView } from './saas.views.js';

@Controller('api/admin')
export class AdminSaasController {
  constructor(
    private readonly grants: ServiceGrants,
    private readonly services: Services,
  ) {}

  @Post('subscriptions/activate')
  @RequiresKey('licenses:write')
  @SaasErrors()
  @Answers(200, ServiceActivatedView, "Set the plan and end of a user's access to a service")
  async activate(@Body() request: ActivationRequest): Promise<ServiceActivatedView> {
    const userId = await this.grants.activate(request);
    const message = `Subscription activated for ${request.email} on ${request.serviceCode}`;
    return { success: true, message, userId };
  }

  @Post('subscriptions/deactivate')
  @RequiresKey('licenses:write')
  @SaasErrors()
  @Answers(200, ServiceOutcomeView, 'End the access that an activation gave')
  async deactivate(@Body() request: SubscriberRequest): Promise<ServiceOutcomeView> {
    await this.grants.deactivate(request);
    return {
      success: true,
      message: `Subscription cancelled for ${request.email} on ${request.serviceCode}`,
    };
  }

  @Post('services')
  @RequiresKey('catalog:write')
  @SaasErrors()
  @Answers(201, ServiceCreatedView, 'Create a product with a BASIC and a PRO plan')
  async create(@Body() request: NewServiceRequest): Promise<ServiceCreatedView> {
    return { success: true, service: serviceView(await this.services.create(request)) };
  }
}
