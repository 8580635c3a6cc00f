import { Controller, Get, Param, Query } from '@nestjs/common';
import { Users } from '#identity';
import { Answers, IdPath, Requires } from '#platform';
import { Diagnosis } from '../application/diagnosis.js';
import { LicenseQueries } from '../application/license-queries.js';
import { LicenseStatistics } from '../application/license-statistics.js';
import { Products } from '../application/products.js';
import { MyLicensesQuery } from './license.requests.js';
import { LicenseListView, licenseView } from './license.views.js';
import { DiagnosisQuery, DiagnosisView, LicenseStatisticsView } from './support.dto.js';
import { occupantView } from './verdict.views.js';

@Controller('api/v1/admin')
export class LicenseSupportController {
  constructor(
    private readonly figures: LicenseStatistics,
    private readonly diagnosis: Diagnosis,
    private readonly queries: LicenseQueries,
    private readonly products: Products,
    private readonly users: Users,
  ) {}

  @Get('licenses/statistics')
  @Requires('licenses:read')
  @Answers(200, LicenseStatisticsView, 'Count licences by status, live sessions and devices')
  statistics(): Promise<LicenseStatisticsView> {
    return this.figures.current();
  }

  @Get('users/:id/verdict')
  @Requires('licenses:read')
  @Answers(200, DiagnosisView, 'What validating would answer this user now; it changes nothing')
  async verdict(
    @Param() { id }: IdPath,
    @Query() { productCode, deviceFingerprint }: DiagnosisQuery,
  ): Promise<DiagnosisView> {
    const verdict = await this.diagnosis.verdict(id, productCode, deviceFingerprint);
    if ('resolution' in verdict)
      return { valid: true, ...verdict, errorCode: null, errorMessage: null, activeSessions: [] };
    const { code: errorCode, message: errorMessage, occupants = [] } = verdict;
    const nameOf = await this.products.names(occupants.map(({ productId }) => productId));
    const activeSessions = occupants.map((occupant) => occupantView(occupant, nameOf(occupant.productId)));
    return { valid: false, resolution: null, licenseId: null, errorCode, errorMessage, activeSessions };
  }

  @Get('users/:id/licenses')
  @Requires('licenses:read')
  @Answers(200, LicenseListView, "A user's licences and their organizations', as the user sees them")
  async licenses(@Param() { id }: IdPath, @Query() query: MyLicensesQuery): Promise<LicenseListView> {
    const user = await this.users.get(id);
    return { licenses: (await this.queries.list(user.id, query)).map(licenseView) };
  }
}
