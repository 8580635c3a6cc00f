import { Check, Column, Entity, ForeignKey, Index, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import { Sealed } from '#platform';
import type { Attempt, Delivery, DeliveryStatus } from '../../domain/webhooks/delivery.js';
import type { DisabledReason, Endpoint, FormerSecret } from '../../domain/webhooks/endpoint.js';

@Entity({ schema: 'notifications', name: 'webhook_endpoints' })
export class WebhookEndpointEntity implements Endpoint {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') url!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('text', { array: true }) events!: string[];
  @Column('boolean') isActive!: boolean;
  @Column('text', { nullable: true }) disabledReason!: DisabledReason | null;
  @Sealed() @Column('text') sealedSecret!: string;
  @Sealed() @Column('jsonb') formerSecrets!: FormerSecret[];
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') updatedAt!: Date;
}

/** It has no foreign key to its endpoint: deleting one must neither fail nor hold up a payment that raises an event. */
@Entity({ schema: 'notifications', name: 'webhook_deliveries' })
@Check('webhook_deliveries_pending_is_scheduled', `(status = 'PENDING') = (next_attempt_at IS NOT NULL)`)
@Index(['eventId', 'endpointId'], { unique: true })
@Index('webhook_deliveries_due', ['endpointId', 'nextAttemptAt', 'sequence'], { where: `status = 'PENDING'` })
@Index(['endpointId', 'sequence'])
export class WebhookDeliveryEntity implements Delivery {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') endpointId!: string;
  @Column('uuid') eventId!: string;
  @Column('text') eventType!: string;
  @Index() @Column('bigint') sequence!: number;
  @Column('timestamptz') occurredAt!: Date;
  @Index() @Column('uuid') subjectId!: string;
  @Index() @Column('uuid', { nullable: true }) ownerId!: string | null;
  @Column('json') data!: object;
  @Column('text') status!: DeliveryStatus;
  @Column('integer') attemptCount!: number;
  @Column('integer') failures!: number;
  @Column('integer', { nullable: true }) lastResponseStatus!: number | null;
  @Column('text', { nullable: true }) lastError!: string | null;
  @Column('timestamptz', { nullable: true }) nextAttemptAt!: Date | null;
  @Column('timestamptz', { nullable: true }) claimedUntil!: Date | null;
  @Column('timestamptz') createdAt!: Date;
  @Index() @Column('timestamptz') updatedAt!: Date;
}

@Entity({ schema: 'notifications', name: 'webhook_attempts' })
export class WebhookAttemptEntity implements Attempt {
  @PrimaryGeneratedColumn('identity', { type: 'bigint', generatedIdentity: 'ALWAYS' }) id!: number;
  @Index()
  @ForeignKey(() => WebhookDeliveryEntity, { onDelete: 'CASCADE' })
  @Column('uuid')
  deliveryId!: string;
  @Column('integer', { nullable: true }) responseStatus!: number | null;
  @Column('text', { nullable: true }) responseBody!: string | null;
  @Column('text', { nullable: true }) error!: string | null;
  @Column('integer') durationMs!: number;
  @Column('timestamptz') createdAt!: Date;
}
