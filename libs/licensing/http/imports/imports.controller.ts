import { Controller, Delete, Get, Param, Post, Query, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { Request } from 'express';
import { Answers, IdPath, Log, mapPage, type Page, PageOf, readBytes, Requires } from '#platform';
import { InvalidInput } from '#platform/domain';
import { ImportRechecks } from '../../application/imports/import-rechecks.js';
import { LicenseImports, MAX_IMPORT_MEGABYTES } from '../../application/imports/license-imports.js';
import { WaitingLicenses } from '../../application/imports/waiting-licenses.js';
import { ImportQuery, ImportReportView, WaitingLicenseQuery, WaitingLicenseView } from './import.dto.js';

@Controller('api/v1/admin/licenses')
export class AdminImportsController {
  constructor(
    private readonly imports: LicenseImports,
    private readonly rechecks: ImportRechecks,
    private readonly waiting: WaitingLicenses,
    private readonly log: Log,
  ) {}

  @Post('import')
  @Requires('licenses:write')
  @ApiConsumes('text/csv')
  @ApiBody({
    schema: { type: 'string', format: 'binary' },
    description: `At most ${MAX_IMPORT_MEGABYTES} MB`,
  })
  @Answers(200, ImportReportView, 'Import licences from CSV. If it lists any error, nothing was imported')
  async import(@Req() request: Request, @Query() options: ImportQuery): Promise<ImportReportView> {
    if (request.is(['multipart', 'json']))
      throw InvalidInput.of('Content-Type', 'must be text/csv, with the file itself as the body');
    const report = await this.imports.run(await readBytes(request, MAX_IMPORT_MEGABYTES), options);
    // The import is committed, so its answer must stand. The sweep tries this again.
    if (report.importId !== null)
      await this.rechecks
        .recheck(report.importId)
        .catch((error: unknown) => this.log.error('recheck failed', error));
    return report;
  }

  @Get('waiting')
  @Requires('licenses:read')
  @Answers(200, PageOf(WaitingLicenseView), 'Imported licences whose address has no account yet')
  async listWaiting(@Query() query: WaitingLicenseQuery): Promise<Page<WaitingLicenseView>> {
    return mapPage(await this.waiting.search(query), (row) => ({ ...row.policy, ...row }));
  }

  @Delete('waiting/:id')
  @Requires('licenses:write')
  @Answers(204, null, 'Delete a waiting licence, and its address with it')
  async deleteWaiting(@Param() { id }: IdPath): Promise<void> {
    await this.waiting.delete(id);
  }
}
