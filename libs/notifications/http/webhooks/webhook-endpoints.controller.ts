import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { WebhookDeliveries } from '../../application/webhooks/webhook-deliveries.js';
import { WebhookEndpoints } from '../../application/webhooks/webhook-endpoints.js';
import { DEFAULT_OVERLAP_HOURS } from '../../domain/webhooks/endpoint.js';
import {
  NewWebhookEndpointRequest,
  WebhookEndpointEditRequest,
  WebhookEndpointQuery,
  WebhookReplayRequest,
  WebhookRotationRequest,
} from './webhook.requests.js';
import {
  WebhookDeliveryDetailView,
  WebhookEndpointSecretView,
  WebhookEndpointView,
  WebhookReplayView,
} from './webhook.views.js';

/** An endpoint receives every customer's data, so adding one hands out access. */
@Controller('api/v1/admin/webhook-endpoints')
export class WebhookEndpointsController {
  constructor(
    private readonly endpoints: WebhookEndpoints,
    private readonly deliveries: WebhookDeliveries,
  ) {}

  @Get()
  @Requires('access:manage')
  @Answers(200, PageOf(WebhookEndpointView), 'Webhook endpoints')
  list(@Query() query: WebhookEndpointQuery): Promise<Page<WebhookEndpointView>> {
    return this.endpoints.list(query);
  }

  @Post()
  @Requires('access:manage')
  @Answers(201, WebhookEndpointSecretView, 'Add an endpoint; its secret is shown only now')
  create(@Body() request: NewWebhookEndpointRequest): Promise<WebhookEndpointSecretView> {
    return this.endpoints.create(request);
  }

  @Get(':id')
  @Requires('access:manage')
  @Answers(200, WebhookEndpointView, 'One endpoint')
  get(@Param() { id }: IdPath): Promise<WebhookEndpointView> {
    return this.endpoints.get(id);
  }

  @Put(':id')
  @Requires('access:manage')
  @Answers(200, WebhookEndpointView, 'Edit, disable or enable an endpoint')
  edit(@Param() { id }: IdPath, @Body() request: WebhookEndpointEditRequest): Promise<WebhookEndpointView> {
    return this.endpoints.edit(id, request);
  }

  @Delete(':id')
  @Requires('access:manage')
  @Answers(204, null, 'Delete an endpoint and cancel its pending deliveries')
  delete(@Param() { id }: IdPath): Promise<void> {
    return this.endpoints.delete(id);
  }

  @Post(':id/rotate-secret')
  @Requires('access:manage')
  @Answers(200, WebhookEndpointSecretView, 'Make a new secret; the former one signs too during the overlap')
  rotateSecret(
    @Param() { id }: IdPath,
    @Body() { overlapHours }: WebhookRotationRequest,
  ): Promise<WebhookEndpointSecretView> {
    return this.endpoints.rotateSecret(id, overlapHours ?? DEFAULT_OVERLAP_HOURS);
  }

  @Post(':id/test')
  @Requires('access:manage')
  @Answers(200, WebhookDeliveryDetailView, 'Queue a webhook.test event for this endpoint')
  test(@Param() { id }: IdPath): Promise<WebhookDeliveryDetailView> {
    return this.deliveries.sendTest(id);
  }

  @Post(':id/replay-failed')
  @Requires('access:manage')
  @Answers(200, WebhookReplayView, "Send the endpoint's failed deliveries again")
  async replayFailed(
    @Param() { id }: IdPath,
    @Body() { from }: WebhookReplayRequest,
  ): Promise<WebhookReplayView> {
    return { replayed: await this.deliveries.replayFailed(id, from) };
  }
}
