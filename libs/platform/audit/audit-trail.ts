import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { given, type Page, type PageRequest, paginate } from '../database/paging.js';
import { DomainEvents } from '../domain-events.js';
import { AuditedEvent, type Change, difference } from '../domain/index.js';
import { requestContext } from '../request-context.js';
import { type AuditCategory, AuditEntryEntity } from './audit-entry.entity.js';

export interface AuditSearch extends PageRequest {
  category?: AuditCategory;
  action?: string;
  actorId?: string;
  userId?: string;
  targetType?: string;
  targetId?: string;
  from?: Date;
  to?: Date;
  targetTypes?: string[];
  targetIds?: string[];
  exceptActions?: string[];
}

export type AuditEntry = Readonly<AuditEntryEntity>;

/** The keys under which `before` and `after` may hold something personal. An event that adds one must list it here. */
const PERSONAL_KEYS = [
  'email',
  'billingEmail',
  'name',
  'phone',
  'countryCode',
  'language',
  'deviceFingerprint',
  'deviceDisplayName',
  'cancellation',
  'resource',
];

/** Where a member of staff acted on the user, the address is the staff member's and stays. */
const REDACT = `
  UPDATE platform.audit_entries SET
    before = CASE WHEN user_id = $1 THEN before - $2::text[] ELSE before END,
    after = CASE WHEN user_id = $1 THEN after - $2::text[] ELSE after END,
    reason = CASE WHEN user_id = $1 AND target_type = 'user' THEN NULL ELSE reason END,
    ip = CASE WHEN actor_id <> $1 THEN ip END,
    user_agent = CASE WHEN actor_id <> $1 THEN user_agent END,
    redacted_at = $3
  WHERE user_id = $1 OR actor_id = $1`;

/** An organization's history may name the user's address, whoever entered it. */
const REDACT_BILLING_ADDRESS = `
  UPDATE platform.audit_entries SET
    before = CASE WHEN before ->> 'billingEmail' = ANY($1) THEN before - 'billingEmail' ELSE before END,
    after = CASE WHEN after ->> 'billingEmail' = ANY($1) THEN after - 'billingEmail' ELSE after END,
    redacted_at = $2
  WHERE target_type = 'organization' AND ARRAY[before ->> 'billingEmail', after ->> 'billingEmail'] && $1`;

/** Written in the transaction of the change itself, so the trail and the data cannot disagree. */
@Injectable()
export class AuditTrail {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(AuditedEvent, (event) => this.record(event.name, event.change));
  }

  async record(action: string, change: Change): Promise<void> {
    await this.database.append(AuditEntryEntity, entryOf(action, change));
  }

  /** For events that are too many to dispatch one by one. */
  async recordAll(events: AuditedEvent[]): Promise<void> {
    await this.database.appendAll(
      AuditEntryEntity,
      events.map(({ name, change }) => entryOf(name, change)),
    );
  }

  /** For plain records, which have no aggregate to raise an event. */
  async recordCreation(targetType: string, row: { id: string; createdAt: Date }): Promise<void> {
    await this.record(`${targetType}.created`, {
      at: row.createdAt,
      targetType,
      targetId: row.id,
      after: row,
    });
  }

  /** Changes a plain record in place and keeps the old and new value of each field that differs. */
  async applyEdit<Row extends { id: string; updatedAt: Date }>(
    targetType: string,
    row: Row,
    edit: Partial<Row>,
    verb = 'edited',
  ): Promise<void> {
    const change = difference(row, edit);
    if (!change) return;
    Object.assign(row, change.after, { updatedAt: this.clock.now() });
    await this.record(`${targetType}.${verb}`, {
      ...change,
      at: row.updatedAt,
      targetType,
      targetId: row.id,
    });
  }

  /** Removes the personal details of a user or organization. What happened, when and to which id stays. */
  async redact(userId: string, addresses: string[] = []): Promise<void> {
    await this.database.query(REDACT_BILLING_ADDRESS, [addresses, this.clock.now()]);
    await this.database.query(REDACT, [userId, PERSONAL_KEYS, this.clock.now()]);
  }

  async search(search: AuditSearch): Promise<Page<AuditEntry>> {
    const { limit, cursor, from, to, targetTypes, targetIds, exceptActions, ...filters } = search;
    const query = this.database.table(AuditEntryEntity).createQueryBuilder('entry').where(given(filters));
    if (from) query.andWhere('entry.createdAt >= :from', { from });
    if (to) query.andWhere('entry.createdAt < :to', { to });
    if (targetTypes) query.andWhere('entry.targetType = ANY(:targetTypes)', { targetTypes });
    if (targetIds) query.andWhere('entry.targetId = ANY(:targetIds)', { targetIds });
    if (exceptActions) query.andWhere('entry.action <> ALL(:exceptActions)', { exceptActions });
    return paginate(query, { limit, cursor });
  }
}

function entryOf(action: string, { at, ...change }: Change): Partial<AuditEntryEntity> {
  const { actorId, apiKeyId, ip, userAgent, requestId, asStaff, reason } = requestContext.getStore() ?? {};
  const changesUser = change.targetType === 'user' && change.before !== undefined;
  return {
    ...change,
    category: asStaff ? 'ADMIN' : changesUser ? 'USER_CHANGE' : 'ACTIVITY',
    action,
    reason: (asStaff ? reason : undefined) ?? change.reason,
    actorId,
    apiKeyId,
    ip,
    userAgent,
    requestId,
    createdAt: at,
  };
}
