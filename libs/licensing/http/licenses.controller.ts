import { Controller, Get, Param, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, type Page, PageOf, PageQuery } from '#platform';
import { LicenseQueries } from '../application/license-queries.js';
import { MyLicensesQuery } from './license.requests.js';
import { LicenseDetailView, LicenseListView, licenseView, RevokedOfflineTokenView } from './license.views.js';

@Controller('api/v1')
export class LicensesController {
  constructor(private readonly queries: LicenseQueries) {}

  @Get('me/licenses')
  @Answers(200, LicenseListView, "The caller's licences and their organizations', newest first")
  async mine(@CallerId() userId: string, @Query() query: MyLicensesQuery): Promise<LicenseListView> {
    return { licenses: (await this.queries.list(userId, query)).map(licenseView) };
  }

  @Get('licenses/:id')
  @Answers(200, LicenseDetailView, 'One licence with its devices')
  async get(@CallerId() userId: string, @Param() { id }: IdPath): Promise<LicenseDetailView> {
    return licenseView(await this.queries.get(id, userId));
  }

  @Get('licenses/:id/revoked-offline-tokens')
  @Answers(200, PageOf(RevokedOfflineTokenView), 'Offline tokens that must no longer be accepted')
  revokedOfflineTokens(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Query() page: PageQuery,
  ): Promise<Page<RevokedOfflineTokenView>> {
    return this.queries.revokedOfflineTokens(id, page, userId);
  }
}
