import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Clock } from '../clock.js';
import { Database } from '../database/database.js';
import { given, type Page, type PageRequest, paginate } from '../database/paging.js';
import { DomainEvents } from '../domain-events.js';
import { AuditedEvent, type Change } from '../domain/index.js';
import { requestContext } from '../request-context.js';
import { type AuditCategory, AuditEntryEntity } from './audit-entry.entity.js';

export interface AuditSearch extends PageRequest {
  category?: AuditCategory;
  action?: string;
  actorId?: string;
  userId?: string;
  targetId?: string;
}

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

  async record(action: string, { at, ...change }: Change): Promise<void> {
    const { actorId, ip, userAgent, requestId, asStaff } = requestContext.getStore() ?? {};
    const changesUser = change.targetType === 'user' && change.before !== undefined;
    await this.database.table(AuditEntryEntity).insert({
      ...change,
      category: changesUser ? 'USER_CHANGE' : asStaff ? 'ADMIN' : 'ACTIVITY',
      action,
      actorId,
      ip,
      userAgent,
      requestId,
      createdAt: at,
    });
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
    const fields = (Object.keys(edit) as (keyof Row)[]).filter(
      (field) => !isDeepStrictEqual(edit[field], row[field]),
    );
    if (fields.length === 0) return;
    const values = (source: Partial<Row>): object =>
      Object.fromEntries(fields.map((field) => [field, source[field]]));
    const change = {
      at: this.clock.now(),
      targetType,
      targetId: row.id,
      before: values(row),
      after: values(edit),
    };
    Object.assign(row, edit, { updatedAt: change.at });
    await this.record(`${targetType}.${verb}`, change);
  }

  async search({ limit, cursor, ...filters }: AuditSearch): Promise<Page<AuditEntryEntity>> {
    const query = this.database.table(AuditEntryEntity).createQueryBuilder('entry').where(given(filters));
    return paginate(query, { limit, cursor });
  }
}
