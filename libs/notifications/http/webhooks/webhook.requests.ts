import { EditOf, Field, Flag, fold, Instant, Int, OneOf, PageQuery, Strict, Text, Uuid } from '#platform';
import { EVENT_TYPES, FILTERS, TEST_EVENT } from '../../application/webhooks/event-types.js';
import { DELIVERY_STATUSES, type DeliveryStatus } from '../../domain/webhooks/delivery.js';
import { DEFAULT_OVERLAP_HOURS } from '../../domain/webhooks/endpoint.js';

const OPTIONAL = { optional: true };

/** As `OneOf`, with a complaint that does not list sixty choices. The audit trail's hyphens are accepted too. */
function eventChoice(choices: string[], expectation: string): Parameters<typeof Field>[0] {
  return {
    schema: { type: String, enum: choices },
    expectation: `${expectation} from GET /api/v1/admin/webhook-events`,
    tidy: (text) => fold(text).toLowerCase().replaceAll('-', '_'),
    accepts: (value) => choices.includes(value as string),
  };
}

const FILTER = eventChoice(FILTERS, '*, a group such as license.*, or a type');
const TYPE = eventChoice(
  [...EVENT_TYPES, TEST_EVENT].map(({ type }) => type),
  'a type',
);

/** Strict, because a misspelt `events` would send the endpoint everything. */
@Strict()
export class NewWebhookEndpointRequest {
  @Text({ max: 2000, tidy: fold, example: 'https://example.com/hooks/bulc' }) url!: string;
  @Text({ max: 200, optional: true, nullable: true }) description?: string | null;
  @Field(FILTER, { optional: true, exact: true, list: { min: 1, max: 100 }, description: 'All by default' })
  events?: string[];
  @Flag({ optional: true, description: 'False disables it' }) isActive?: boolean;
}

@Strict()
export class WebhookEndpointEditRequest extends EditOf(NewWebhookEndpointRequest) {}

/** Strict, because a misspelt overlap would leave a leaked secret signing. */
@Strict()
export class WebhookRotationRequest {
  @Int({
    min: 0,
    max: 168,
    optional: true,
    description: `How long the former secret signs too; ${DEFAULT_OVERLAP_HOURS} by default`,
  })
  overlapHours?: number;
}

@Strict()
export class WebhookReplayRequest {
  @Instant({ optional: true, description: 'Only deliveries created from this time on' }) from?: Date;
}

export class WebhookEndpointQuery extends PageQuery {
  @Flag(OPTIONAL) isActive?: boolean;
}

export class WebhookDeliveryQuery extends PageQuery {
  @Uuid(OPTIONAL) endpointId?: string;
  @Uuid({ optional: true, description: 'The webhook-id' }) eventId?: string;
  @Field(TYPE, OPTIONAL) eventType?: string;
  @Uuid({ optional: true, description: 'A licence, subscription, invoice, credit lot or order' })
  subjectId?: string;
  @Uuid({ optional: true, description: 'A user or organization' }) ownerId?: string;
  @OneOf(DELIVERY_STATUSES, OPTIONAL) status?: DeliveryStatus;
  @Instant({ optional: true, description: 'Inclusive' }) from?: Date;
  @Instant({ optional: true, description: 'Exclusive' }) to?: Date;
}
