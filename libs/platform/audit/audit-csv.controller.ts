import { Controller, Get, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { type CsvColumns, CsvExports } from '../csv/csv-exports.js';
import { AnswersCsv, FiltersOf } from '../csv/csv-routes.js';
import { Requires } from '../http/access.js';
import { type AuditEntry, AuditTrail } from './audit-trail.js';
import { AuditQuery } from './audit.controller.js';

class AuditCsvQuery extends FiltersOf(AuditQuery) {}

const COLUMNS: CsvColumns<AuditEntry> = {
  sequence: 'id',
  createdAt: 'createdAt',
  category: 'category',
  action: 'action',
  actorId: 'actorId',
  apiKeyId: 'apiKeyId',
  userId: 'userId',
  targetType: 'targetType',
  targetId: 'targetId',
  before: ({ before }) => before && JSON.stringify(before),
  after: ({ after }) => after && JSON.stringify(after),
  reason: 'reason',
  ip: 'ip',
  userAgent: 'userAgent',
  requestId: 'requestId',
  redactedAt: 'redactedAt',
};

@Controller('api/v1/admin/exports')
export class AdminAuditCsvController {
  constructor(
    private readonly exports: CsvExports,
    private readonly trail: AuditTrail,
  ) {}

  @Get('audit.csv')
  @Requires('audit:read')
  @AnswersCsv('Export the audit trail')
  audit(@Query() filters: AuditCsvQuery, @Res() response: Response): Promise<void> {
    return this.exports.send(response, { name: 'audit', filters, columns: COLUMNS }, (search) =>
      this.trail.search(search),
    );
  }
}
