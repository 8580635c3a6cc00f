import type { Provider, Type } from '@nestjs/common';
import { WebhookCourier } from './application/webhooks/webhook-courier.js';
import { WebhookDeliveries } from './application/webhooks/webhook-deliveries.js';
import { WebhookDispatcher } from './application/webhooks/webhook-dispatcher.js';
import { WebhookEndpoints } from './application/webhooks/webhook-endpoints.js';
import { WebhookOutbox } from './application/webhooks/webhook-outbox.js';
import { WebhookRetention } from './application/webhooks/webhook-retention.js';
import { WebhookDeliveriesController } from './http/webhooks/webhook-deliveries.controller.js';
import { WebhookEndpointsController } from './http/webhooks/webhook-endpoints.controller.js';
import { WebhookEventsController } from './http/webhooks/webhook-events.controller.js';
import {
  WebhookAttemptEntity,
  WebhookDeliveryEntity,
  WebhookEndpointEntity,
} from './infrastructure/webhooks/webhook.entities.js';

export const webhookEntities: Type<object>[] = [
  WebhookAttemptEntity,
  WebhookDeliveryEntity,
  WebhookEndpointEntity,
];

export const webhookControllers: Type<object>[] = [
  WebhookDeliveriesController,
  WebhookEndpointsController,
  WebhookEventsController,
];

export const webhookProviders: Provider[] = [
  WebhookCourier,
  WebhookDeliveries,
  WebhookDispatcher,
  WebhookEndpoints,
  WebhookOutbox,
  WebhookRetention,
];
