import { Controller, Get, Query } from '@nestjs/common';
import { Answers, Requires } from '#platform';
import { MoneyReports } from '../../application/reports/money-reports.js';
import { SubscriptionReports } from '../../application/reports/subscription-reports.js';
import { ReportQuery } from './report.requests.js';
import { ChurnReportView, MrrReportView, RevenueReportView, TrialReportView } from './report.views.js';

@Controller('api/v1/admin/reports')
export class AdminReportsController {
  constructor(
    private readonly money: MoneyReports,
    private readonly subscriptions: SubscriptionReports,
  ) {}

  @Get('revenue')
  @Requires('billing:read')
  @Answers(200, RevenueReportView, 'Revenue, VAT and cash by month and currency')
  revenue(@Query() query: ReportQuery): Promise<RevenueReportView> {
    return this.money.revenue(query);
  }

  @Get('mrr')
  @Requires('billing:read')
  @Answers(200, MrrReportView, 'Monthly recurring revenue at the end of each month')
  mrr(@Query() query: ReportQuery): Promise<MrrReportView> {
    return this.subscriptions.mrr(query);
  }

  @Get('churn')
  @Requires('billing:read')
  @Answers(200, ChurnReportView, 'Paying subscriptions that each month lost')
  churn(@Query() query: ReportQuery): Promise<ChurnReportView> {
    return this.subscriptions.churn(query);
  }

  @Get('trial-conversion')
  @Requires('billing:read')
  @Answers(200, TrialReportView, 'What became of the trials that began in each month')
  trialConversion(@Query() query: ReportQuery): Promise<TrialReportView> {
    return this.subscriptions.trialConversion(query);
  }
}
