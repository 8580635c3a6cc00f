import { Flag, Instant, Int, Json, Nested, OneOf, Text, Uuid } from '#platform';
import { DELIVERY_STATUSES, type DeliveryStatus } from '../../domain/webhooks/delivery.js';
import { DISABLED_REASONS, type DisabledReason } from '../../domain/webhooks/endpoint.js';

const NULLABLE = { nullable: true };

export class WebhookEndpointView {
  @Uuid() id!: string;
  @Text() url!: string;
  @Text(NULLABLE) description!: string | null;
  @Text({ list: true }) events!: string[];
  @Flag() isActive!: boolean;
  @OneOf(DISABLED_REASONS, { nullable: true, description: 'GONE if it answered 410' })
  disabledReason!: DisabledReason | null;
  @Instant({ nullable: true, description: "The end of a rotation's overlap, while that lasts" })
  formerSecretsSignUntil!: Date | null;
  @Int() pendingDeliveries!: number;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

export class WebhookEndpointSecretView extends WebhookEndpointView {
  @Text({ description: 'Shown only this once' }) secret!: string;
}

export class WebhookDeliveryView {
  @Uuid() id!: string;
  @Uuid() endpointId!: string;
  @Uuid({ description: 'The webhook-id' }) eventId!: string;
  @Text() eventType!: string;
  @Int() sequence!: number;
  @Uuid({ description: 'The record that the event is about' }) subjectId!: string;
  @Uuid(NULLABLE) ownerId!: string | null;
  @OneOf(DELIVERY_STATUSES) status!: DeliveryStatus;
  @Int() attemptCount!: number;
  @Int(NULLABLE) lastResponseStatus!: number | null;
  @Text(NULLABLE) lastError!: string | null;
  @Instant(NULLABLE) nextAttemptAt!: Date | null;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

class WebhookPayload {
  @Uuid({ description: 'The same as the webhook-id header' }) id!: string;
  @Text({ example: 'license.issued' }) type!: string;
  @Instant({ description: 'When it happened' }) timestamp!: Date;
  @Int({ description: 'Of two events about one record, the later has the higher number' }) sequence!: number;
  @Json({ description: 'GET /api/v1/admin/webhook-events names its schema for each type' }) data!: object;
}

class WebhookAttemptView {
  @Int(NULLABLE) responseStatus!: number | null;
  @Text({ nullable: true, description: 'Its first 1,024 bytes' }) responseBody!: string | null;
  @Text({ nullable: true, description: 'Why there was no answer' }) error!: string | null;
  @Int() durationMs!: number;
  @Instant() createdAt!: Date;
}

export class WebhookDeliveryDetailView extends WebhookDeliveryView {
  @Nested(WebhookPayload) payload!: WebhookPayload;
  @Nested(WebhookAttemptView, { list: true, description: 'The last 100, newest first' })
  attempts!: WebhookAttemptView[];
}

export class WebhookReplayView {
  @Int() replayed!: number;
}

export class WebhookEventTypeView {
  @Text() type!: string;
  @Text() description!: string;
  @Text({ description: 'The schema of its `data` in this document' }) schema!: string;
}
