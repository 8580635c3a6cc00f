import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  AuditTrail,
  Clock,
  Database,
  given,
  type Page,
  type PageRequest,
  paginate,
  SecretBox,
  Transactions,
} from '#platform';
import { Conflict, difference } from '#platform/domain';
import {
  type Endpoint,
  endpointNotFound,
  newSecret,
  overlapping,
  rotated,
} from '../../domain/webhooks/endpoint.js';
import { checkedDestination } from '../../infrastructure/webhooks/destination.js';
import { WebhookSettings } from '../../infrastructure/webhooks/webhook-settings.js';
import {
  WebhookDeliveryEntity,
  WebhookEndpointEntity,
} from '../../infrastructure/webhooks/webhook.entities.js';
import { WebhookDispatcher } from './webhook-dispatcher.js';

export type EndpointEdit = Partial<Pick<Endpoint, 'url' | 'description' | 'events' | 'isActive'>>;

export interface EndpointReport extends Endpoint {
  pendingDeliveries: number;
  formerSecretsSignUntil: Date | null;
}

type WithSecret = EndpointReport & { secret: string };

/** Each adds a row to the transaction of every event that it listens to. */
const MAX_ENDPOINTS = 20;

/** Whoever needs both locks takes the endpoint's before its deliveries'. */
@Injectable()
export class WebhookEndpoints {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly dispatcher: WebhookDispatcher,
    private readonly secrets: SecretBox,
    private readonly audit: AuditTrail,
    private readonly settings: WebhookSettings,
    private readonly clock: Clock,
  ) {}

  async list({ isActive, ...page }: PageRequest & { isActive?: boolean }): Promise<Page<EndpointReport>> {
    const query = this.database.table(WebhookEndpointEntity).createQueryBuilder('endpoint');
    const { items, nextCursor } = await paginate(query.where(given({ isActive })), page);
    const reports = [];
    for (const endpoint of items) reports.push(await this.report(endpoint));
    return { items: reports, nextCursor };
  }

  async get(id: string): Promise<EndpointReport> {
    const [endpoint] = await this.database.find(WebhookEndpointEntity, { where: { id } });
    if (!endpoint) throw endpointNotFound(id);
    return this.report(endpoint);
  }

  create(request: EndpointEdit & { url: string }): Promise<WithSecret> {
    const { description = null, events = ['*'], isActive = true } = request;
    const [secret, now] = [newSecret(), this.clock.now()];
    const url = checkedDestination(request.url, this.settings.allowsPrivate);
    const settings = { url, description, events: [...new Set(events)], ...switched(isActive) };
    return this.transactions.run(async () => {
      await this.database.lockName('webhook-endpoints');
      if ((await this.database.table(WebhookEndpointEntity).count()) >= MAX_ENDPOINTS)
        throw new Conflict('TOO_MANY_WEBHOOK_ENDPOINTS', `There can be at most ${MAX_ENDPOINTS} endpoints.`);
      const endpoint = {
        ...{ id: randomUUID(), ...settings, createdAt: now, updatedAt: now },
        ...{ sealedSecret: this.secrets.seal(secret), formerSecrets: [] },
      };
      await this.database.store(WebhookEndpointEntity, endpoint);
      await this.record(endpoint, 'created', { after: audited(settings) });
      return { ...(await this.report(endpoint)), secret };
    });
  }

  edit(id: string, { url, description, events, isActive }: EndpointEdit): Promise<EndpointReport> {
    return this.change(id, async (endpoint) => {
      const isSwitched = isActive !== undefined && isActive !== endpoint.isActive;
      const change = difference<Endpoint>(endpoint, {
        url: url && checkedDestination(url, this.settings.allowsPrivate),
        description,
        events: events && [...new Set(events)],
        ...(isSwitched && switched(isActive)),
      });
      if (!change) return;
      Object.assign(endpoint, change.after, { updatedAt: this.clock.now() });
      const verb = !isSwitched ? 'edited' : isActive ? 'enabled' : 'disabled';
      await this.record(endpoint, verb, { before: audited(change.before), after: audited(change.after) });
      if (isActive) this.dispatcher.wakeAfterCommit(id);
    });
  }

  async rotateSecret(id: string, overlapHours: number): Promise<WithSecret> {
    const secret = newSecret();
    const report = await this.change(id, async (endpoint) => {
      const now = this.clock.now();
      Object.assign(endpoint, rotated(endpoint, this.secrets.seal(secret), overlapHours, now), {
        updatedAt: now,
      });
      await this.record(endpoint, 'secret-rotated', { after: { overlapHours } });
    });
    return { ...report, secret };
  }

  /** Its deliveries stay in the log. */
  delete(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const endpoint = await this.lock(id);
      await this.database.table(WebhookEndpointEntity).delete({ id });
      const canceled = { status: 'CANCELED' as const, nextAttemptAt: null, updatedAt: this.clock.now() };
      await this.database
        .table(WebhookDeliveryEntity)
        .update({ endpointId: id, status: 'PENDING' }, canceled);
      await this.record(endpoint, 'deleted', { before: audited(endpoint) });
    });
  }

  async lock(id: string): Promise<Endpoint> {
    const [endpoint] = await this.database.lock(WebhookEndpointEntity, { where: { id } });
    if (!endpoint) throw endpointNotFound(id);
    return endpoint;
  }

  record({ id }: Endpoint, verb: string, change: { before?: object; after?: object }): Promise<void> {
    const target = { targetType: 'webhook-endpoint', targetId: id };
    return this.audit.record(`webhook-endpoint.${verb}`, { ...target, ...change, at: this.clock.now() });
  }

  private change(id: string, command: (endpoint: Endpoint) => Promise<void>): Promise<EndpointReport> {
    return this.transactions.run(async () => {
      const endpoint = await this.lock(id);
      await command(endpoint);
      await this.database.store(WebhookEndpointEntity, endpoint);
      return this.report(endpoint);
    });
  }

  private async report(endpoint: Endpoint): Promise<EndpointReport> {
    const [newest] = overlapping(endpoint.formerSecrets, this.clock.now());
    const deliveries = this.database.table(WebhookDeliveryEntity);
    return {
      ...endpoint,
      pendingDeliveries: await deliveries.countBy({ endpointId: endpoint.id, status: 'PENDING' }),
      formerSecretsSignUntil: newest ? new Date(newest.signsUntil) : null,
    };
  }
}

function switched(isActive: boolean): Pick<Endpoint, 'isActive' | 'disabledReason'> {
  return { isActive, disabledReason: isActive ? null : 'STAFF' };
}

/** All staff read the audit trail, and a URL's path or query is often a secret. */
function audited({ url, description, events, isActive, disabledReason }: Partial<Endpoint>): object {
  return { origin: url && new URL(url).origin, description, events, isActive, disabledReason };
}
