import { Controller, Get, Param, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, Requires } from '#platform';
import { Buyers } from '../../application/buyers.js';
import { MoneyReports } from '../../application/reports/money-reports.js';
import { OwnerQuery } from '../cards/card.dto.js';
import { MonthsQuery, OwnerMonthsQuery } from './report.requests.js';
import { MonthlySummaryView, StatisticsView } from './report.views.js';

@Controller('api/v1')
export class CustomerReportsController {
  constructor(
    private readonly money: MoneyReports,
    private readonly buyers: Buyers,
  ) {}

  @Get('me/billing/statistics')
  @Answers(200, StatisticsView, 'All that the caller has paid, in each currency')
  async statistics(
    @CallerId() userId: string,
    @Query() { organizationId }: OwnerQuery,
  ): Promise<StatisticsView> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return { items: await this.money.statistics(ownerId) };
  }

  @Get('me/billing/monthly-summary')
  @Answers(200, MonthlySummaryView, "The caller's invoices and payments by month and currency")
  async monthlySummary(
    @CallerId() userId: string,
    @Query() query: OwnerMonthsQuery,
  ): Promise<MonthlySummaryView> {
    const { ownerId } = await this.buyers.actingFor(userId, query.organizationId);
    return this.money.monthlySummary(ownerId, query);
  }

  @Get('admin/customers/:id/statistics')
  @Requires('billing:read')
  @Answers(200, StatisticsView, 'All that a user or an organization has paid, in each currency')
  async statisticsAsStaff(@Param() { id }: IdPath): Promise<StatisticsView> {
    return { items: await this.money.statistics(id) };
  }

  @Get('admin/customers/:id/monthly-summary')
  @Requires('billing:read')
  @Answers(
    200,
    MonthlySummaryView,
    'The invoices and payments of a user or an organization, by month and currency',
  )
  monthlySummaryAsStaff(@Param() { id }: IdPath, @Query() query: MonthsQuery): Promise<MonthlySummaryView> {
    return this.money.monthlySummary(id, query);
  }
}
