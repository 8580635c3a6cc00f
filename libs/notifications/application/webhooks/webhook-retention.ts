import { Injectable } from '@nestjs/common';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { Clock, Database, DomainEvents, PlatformSettings, Retention } from '#platform';
import { plus } from '#platform/domain';

/** What an active endpoint is still owed stays, however long the servers were down. */
const OUTLIVED = `
  updated_at < $1
  AND (status <> 'PENDING' OR endpoint_id NOT IN (SELECT id FROM notifications.webhook_endpoints WHERE is_active))`;

/** Of all that payloads hold, only a resource's name is a customer's own text. */
const ERASE_RESOURCES = `
  UPDATE notifications.webhook_deliveries SET data = jsonb_set(data::jsonb, '{resource}', 'null')::json
  WHERE owner_id = $1 AND data ->> 'resource' IS NOT NULL`;

/** A receiver may have answered with anything that it knows of the customer. */
const ERASE_ANSWERS = `
  UPDATE notifications.webhook_attempts SET response_body = NULL
  WHERE delivery_id IN (SELECT id FROM notifications.webhook_deliveries WHERE owner_id = $1)`;

@Injectable()
export class WebhookRetention {
  constructor(
    private readonly database: Database,
    settings: PlatformSettings,
    clock: Clock,
    events: DomainEvents,
    retention: Retention,
  ) {
    const before = (): Date => plus(clock.now(), { days: -settings.deliveryRetentionDays });
    retention.add({ table: 'notifications.webhook_deliveries', where: OUTLIVED, before });
    events.on(AccountDeleted, ({ user }) => this.erase(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.erase(organization.id));
  }

  private async erase(ownerId: string): Promise<void> {
    for (const statement of [ERASE_RESOURCES, ERASE_ANSWERS]) await this.database.query(statement, [ownerId]);
  }
}
