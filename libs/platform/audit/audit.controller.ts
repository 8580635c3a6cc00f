import { Controller, Get, Query } from '@nestjs/common';
import { mapPage, type Page } from '../database/paging.js';
import { Requires } from '../http/access.js';
import { Instant, Int, Json, OneOf, Text, Uuid } from '../http/fields.js';
import { PageOf, PageQuery } from '../http/paging.dto.js';
import { Answers } from '../http/routes.js';
import { AUDIT_CATEGORIES, type AuditCategory } from './audit-entry.entity.js';
import { AuditTrail } from './audit-trail.js';

export class AuditQuery extends PageQuery {
  @OneOf(AUDIT_CATEGORIES, { optional: true }) category?: AuditCategory;
  @Text({ max: 100, optional: true, example: 'license.revoked' }) action?: string;
  @Uuid({ optional: true }) actorId?: string;
  @Uuid({ optional: true }) userId?: string;
  @Text({ max: 100, optional: true }) targetId?: string;
  @Text({ max: 100, optional: true, example: 'license' }) targetType?: string;
  @Instant({ optional: true, description: 'Inclusive' }) from?: Date;
  @Instant({ optional: true, description: 'Exclusive' }) to?: Date;
}

class AuditEntryView {
  @Int() sequence!: number;
  @OneOf(AUDIT_CATEGORIES) category!: AuditCategory;
  @Text() action!: string;
  @Uuid({ nullable: true, description: 'Who did it; null for jobs and Toss' }) actorId!: string | null;
  @Uuid({ nullable: true, description: "Set if it was done with the actor's API key" }) apiKeyId!:
    string | null;
  @Uuid({ nullable: true, description: 'The user or organization concerned' }) userId!: string | null;
  @Text() targetType!: string;
  @Text() targetId!: string;
  @Json({ nullable: true }) before!: object | null;
  @Json({ nullable: true }) after!: object | null;
  @Text({ nullable: true }) reason!: string | null;
  @Text({ nullable: true }) ip!: string | null;
  @Text({ nullable: true }) userAgent!: string | null;
  @Text({ nullable: true }) requestId!: string | null;
  @Instant() createdAt!: Date;
  @Instant({ nullable: true, description: 'When personal details were removed from it' })
  redactedAt!: Date | null;
}

@Controller('api/v1/admin/audit')
export class AdminAuditController {
  constructor(private readonly audit: AuditTrail) {}

  @Get()
  @Requires('audit:read')
  @Answers(200, PageOf(AuditEntryView), 'Search the audit trail')
  async search(@Query() query: AuditQuery): Promise<Page<AuditEntryView>> {
    return mapPage(await this.audit.search(query), ({ id, ...entry }) => ({ sequence: id, ...entry }));
  }
}
