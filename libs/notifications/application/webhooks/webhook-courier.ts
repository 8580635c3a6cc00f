import { Injectable } from '@nestjs/common';
import { Webhook } from 'standardwebhooks';
import { AuditTrail, Clock, Database, Log, SecretBox, Transactions } from '#platform';
import { plus } from '#platform/domain';
import {
  type Envelope,
  GONE,
  isSuccess,
  type Outcome,
  payloadOf,
  progressAfter,
} from '../../domain/webhooks/delivery.js';
import { overlapping, type Secrets } from '../../domain/webhooks/endpoint.js';
import { post } from '../../infrastructure/webhooks/post.js';
import { WebhookSettings } from '../../infrastructure/webhooks/webhook-settings.js';
import {
  WebhookAttemptEntity,
  WebhookDeliveryEntity,
  WebhookEndpointEntity,
} from '../../infrastructure/webhooks/webhook.entities.js';

/** A claimed delivery, with its endpoint as that stands now. */
interface Parcel extends Envelope, Secrets {
  id: string;
  endpointId: string;
  url: string;
}

const TIMEOUT_MS = 15_000;
/** Longer than any attempt. */
const CLAIM_LASTS = { seconds: 30 };

const IS_DUE = `status = 'PENDING' AND next_attempt_at <= $1 AND (claimed_until IS NULL OR claimed_until <= $1)`;

/** The lateral join stops at each endpoint's first due delivery, however long its backlog. */
const ENDPOINTS_WITH_WORK = `
  SELECT e.id FROM notifications.webhook_endpoints AS e, LATERAL (
    SELECT FROM notifications.webhook_deliveries
    WHERE endpoint_id = e.id AND ${IS_DUE} ORDER BY next_attempt_at LIMIT 1
  ) AS due
  WHERE e.is_active`;

const CLAIM = `
  UPDATE notifications.webhook_deliveries AS d SET claimed_until = $2
  FROM notifications.webhook_endpoints AS e
  WHERE e.id = $3 AND e.is_active AND d.id = (
    SELECT id FROM notifications.webhook_deliveries
    WHERE endpoint_id = $3 AND ${IS_DUE} AND id <> ALL($4)
    ORDER BY next_attempt_at, sequence LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED
  )
  RETURNING d.id, d.endpoint_id AS "endpointId", d.event_id AS "eventId", d.event_type AS "eventType",
    d.occurred_at AS "occurredAt", d.sequence, d.data,
    e.url, e.sealed_secret AS "sealedSecret", e.former_secrets AS "formerSecrets"`;

/** One attempt: claim and commit, call with no transaction open, then record. */
@Injectable()
export class WebhookCourier {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly secrets: SecretBox,
    private readonly audit: AuditTrail,
    private readonly settings: WebhookSettings,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  async endpointsWithWork(): Promise<string[]> {
    const endpoints = await this.database.query<{ id: string }>(ENDPOINTS_WITH_WORK, [this.clock.now()]);
    return endpoints.map(({ id }) => id);
  }

  /** The endpoint's longest-due delivery. */
  async claim(endpointId: string, exceptIds: string[]): Promise<Parcel | undefined> {
    const now = this.clock.now();
    return (
      await this.database.query<Parcel>(CLAIM, [now, plus(now, CLAIM_LASTS), endpointId, exceptIds])
    )[0];
  }

  /** Answers whether it arrived. */
  async deliver(parcel: Parcel): Promise<boolean> {
    const [body, startedAt] = [JSON.stringify(payloadOf(parcel)), this.clock.now()];
    const [headers, { allowsPrivate }] = [this.headersFor(parcel, body), this.settings];
    const outcome = await post({ url: parcel.url, headers, body, allowsPrivate, timeoutMs: TIMEOUT_MS });
    await this.transactions.run(async () => {
      if (outcome.responseStatus === GONE) await this.disable(parcel);
      await this.record(parcel.id, outcome, startedAt);
    });
    return isSuccess(outcome.responseStatus);
  }

  private headersFor({ eventId, sealedSecret, formerSecrets }: Parcel, body: string): Record<string, string> {
    const sentAt = this.clock.realNow();
    const former = overlapping(formerSecrets, this.clock.now()).map(({ sealed }) => sealed);
    const sign = (sealed: string): string =>
      new Webhook(this.secrets.open(sealed)).sign(eventId, sentAt, body);
    return {
      'content-type': 'application/json',
      'user-agent': 'BulC-Webhooks',
      'webhook-id': eventId,
      'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
      'webhook-signature': [sealedSecret, ...former].map(sign).join(' '),
    };
  }

  private async record(deliveryId: string, outcome: Outcome, startedAt: Date): Promise<void> {
    const [delivery] = await this.database.lock(WebhookDeliveryEntity, { where: { id: deliveryId } });
    if (!delivery) return;
    Object.assign(delivery, progressAfter(delivery, outcome.responseStatus, startedAt), {
      attemptCount: delivery.attemptCount + 1,
      lastResponseStatus: outcome.responseStatus,
      lastError: outcome.error,
      claimedUntil: null,
      updatedAt: this.clock.now(),
    });
    await this.database.store(WebhookDeliveryEntity, delivery);
    await this.database.append(WebhookAttemptEntity, { ...outcome, deliveryId, createdAt: startedAt });
    if (delivery.status === 'FAILED')
      this.log.warn('gave up a webhook delivery', { deliveryId, endpointId: delivery.endpointId });
  }

  /** A 410 from a URL that staff have since replaced says nothing about the new one. */
  private async disable({ endpointId: id, url }: Parcel): Promise<void> {
    const [endpoint] = await this.database.lock(WebhookEndpointEntity, { where: { id, url } });
    if (!endpoint?.isActive) return;
    const change = { isActive: false, disabledReason: 'GONE' as const };
    await this.audit.applyEdit<WebhookEndpointEntity>('webhook-endpoint', endpoint, change, 'disabled');
    await this.database.store(WebhookEndpointEntity, endpoint);
  }
}
