import { Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { WebhookDeliveries } from '../../application/webhooks/webhook-deliveries.js';
import { WebhookDeliveryQuery } from './webhook.requests.js';
import { WebhookDeliveryDetailView, WebhookDeliveryView } from './webhook.views.js';

@Controller('api/v1/admin/webhook-deliveries')
export class WebhookDeliveriesController {
  constructor(private readonly deliveries: WebhookDeliveries) {}

  @Get()
  @Requires('audit:read')
  @Answers(200, PageOf(WebhookDeliveryView), 'Search the log of webhook deliveries')
  search(@Query() query: WebhookDeliveryQuery): Promise<Page<WebhookDeliveryView>> {
    return this.deliveries.search(query);
  }

  @Get(':id')
  @Requires('audit:read')
  @Answers(200, WebhookDeliveryDetailView, 'One delivery, with its payload and attempts')
  get(@Param() { id }: IdPath): Promise<WebhookDeliveryDetailView> {
    return this.deliveries.get(id);
  }

  @Post(':id/replay')
  @Requires('access:manage')
  @Answers(200, WebhookDeliveryDetailView, 'Send a delivery again, under the same webhook-id')
  replay(@Param() { id }: IdPath): Promise<WebhookDeliveryDetailView> {
    return this.deliveries.replay(id);
  }
}
