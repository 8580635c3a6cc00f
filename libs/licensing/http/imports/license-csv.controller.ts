import { Controller, Get, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Organizations, Users } from '#identity';
import { AnswersCsv, type CsvColumns, CsvExports, FiltersOf, mapPage, type Page, Requires } from '#platform';
import { LicenseQueries, type LicenseReport } from '../../application/license-queries.js';
import { LicenseSearchQuery } from '../license.requests.js';

class LicenseCsvQuery extends FiltersOf(LicenseSearchQuery) {}

type Row = LicenseReport & { owner?: { name: string | null; email?: string } };

/** Under the names that an import reads. */
const COLUMNS: CsvColumns<Row> = {
  email: ({ owner }) => owner?.email,
  planCode: ({ policySnapshot }) => policySnapshot.planCode,
  validFrom: 'validFrom',
  validUntil: ({ validUntil, licenseType }) => validUntil ?? (licenseType === 'PERPETUAL' ? null : 'never'),
  status: 'status',
  seats: 'seats',
  usageCategory: 'usageCategory',
  productCode: ({ policySnapshot }) => policySnapshot.productCode,
  productName: 'productName',
  planName: ({ policySnapshot }) => policySnapshot.planName,
  licenseType: 'licenseType',
  licenseKey: 'licenseKey',
  licenseId: 'id',
  ownerType: 'ownerType',
  ownerId: 'ownerId',
  ownerName: ({ owner }) => owner?.name,
  usedActivations: 'usedActivations',
  graceUntil: 'graceUntil',
  sourceOrderId: 'sourceOrderId',
  createdAt: 'createdAt',
};

@Controller('api/v1/admin/exports')
export class AdminLicenseCsvController {
  constructor(
    private readonly exports: CsvExports,
    private readonly queries: LicenseQueries,
    private readonly users: Users,
    private readonly organizations: Organizations,
  ) {}

  @Get('licenses.csv')
  @Requires('licenses:read')
  @AnswersCsv('Export licences')
  licenses(@Query() filters: LicenseCsvQuery, @Res() response: Response): Promise<void> {
    return this.exports.send(response, { name: 'licenses', filters, columns: COLUMNS }, async (search) =>
      this.withOwners(await this.queries.search(search)),
    );
  }

  private async withOwners(page: Page<LicenseReport>): Promise<Page<Row>> {
    const ids = [...new Set(page.items.map(({ ownerId }) => ownerId))];
    const owners = new Map<string, Row['owner']>();
    for (const user of await this.users.getMany(ids))
      if (user.status !== 'DELETED') owners.set(user.id, user);
    for (const { id, name } of await this.organizations.getMany(ids)) owners.set(id, { name });
    return mapPage(page, (license) => ({ ...license, owner: owners.get(license.ownerId) }));
  }
}
