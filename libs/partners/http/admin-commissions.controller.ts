import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, IdempotencyKey, Idempotent, IdPath, type Page, PageOf, Requires } from '#platform';
import { Ledger } from '../application/ledger.js';
import { PartnerDirectory } from '../application/partner-directory.js';
import { Payouts } from '../application/payouts.js';
import {
  NewPayoutRequest,
  PayoutsDueQuery,
  StaffCommissionQuery,
  StaffPayoutQuery,
} from './commission.requests.js';
import { PayoutDueView, PayoutView, StaffCommissionView, StaffPayoutView } from './commission.views.js';

@Controller('api/v1/admin')
export class AdminCommissionsController {
  constructor(
    private readonly ledger: Ledger,
    private readonly payouts: Payouts,
    private readonly directory: PartnerDirectory,
  ) {}

  @Get('commissions')
  @Requires('billing:read')
  @Answers(200, PageOf(StaffCommissionView), 'Search the ledger of commission and incentives')
  async entries(@Query() query: StaffCommissionQuery): Promise<Page<StaffCommissionView>> {
    return this.directory.withPartners(await this.ledger.search(query));
  }

  @Get('commissions/due')
  @Requires('billing:read')
  @Answers(200, PageOf(PayoutDueView), 'Who is owed how much')
  async due(@Query() query: PayoutsDueQuery): Promise<Page<PayoutDueView>> {
    return this.directory.withPartners(await this.payouts.due(query));
  }

  @Post('commission-payouts')
  @Requires('billing:write')
  @Idempotent()
  @Answers(201, PayoutView, 'Mark what is due to one partner in one currency as paid')
  pay(@Body() request: NewPayoutRequest, @IdempotencyKey() key: string | undefined): Promise<PayoutView> {
    return this.payouts.record(request, key);
  }

  @Get('commission-payouts')
  @Requires('billing:read')
  @Answers(200, PageOf(StaffPayoutView), 'Search payouts')
  async search(@Query() query: StaffPayoutQuery): Promise<Page<StaffPayoutView>> {
    return this.directory.withPartners(await this.payouts.search(query));
  }

  @Get('commission-payouts/:id')
  @Requires('billing:read')
  @Answers(200, PayoutView, 'One payout')
  get(@Param() { id }: IdPath): Promise<PayoutView> {
    return this.payouts.get(id);
  }
}
