import { Controller, Get, Query } from '@nestjs/common';
import { Answers, CallerId, FirstParty, mapPage, type Page, PageOf } from '#platform';
import { Ledger } from '../application/ledger.js';
import { PartnerAccounts } from '../application/partner-accounts.js';
import { Payouts } from '../application/payouts.js';
import { Portfolios } from '../application/portfolios.js';
import { CommissionQuery, PayoutQuery } from './commission.requests.js';
import { CommissionView, PayoutView } from './commission.views.js';
import { PartnerAnswers } from './partner-answers.js';
import { OwnKindQuery, ReferralQuery } from './partner.requests.js';
import { PartnerDashboardView, ReferralView, withMaskedCustomer } from './partner.views.js';

/** No route takes a partner's id: whose figures they are follows from the sign-in. */
@Controller('api/v1/me/partner')
export class OwnPartnerController {
  constructor(
    private readonly accounts: PartnerAccounts,
    private readonly answers: PartnerAnswers,
    private readonly portfolios: Portfolios,
    private readonly ledger: Ledger,
    private readonly payouts: Payouts,
  ) {}

  @Get()
  @FirstParty()
  @Answers(200, PartnerDashboardView, "The caller's dashboard as a partner or salesperson")
  async dashboard(@CallerId() userId: string, @Query() { as }: OwnKindQuery): Promise<PartnerDashboardView> {
    return this.answers.dashboard(await this.accounts.own(userId, as));
  }

  @Get('customers')
  @FirstParty()
  @Answers(200, PageOf(ReferralView), 'The licences that the caller referred')
  async customers(
    @CallerId() userId: string,
    @Query() { as }: OwnKindQuery,
    @Query() query: ReferralQuery,
  ): Promise<Page<ReferralView>> {
    const { id } = await this.accounts.own(userId, as);
    return mapPage(await this.portfolios.list(id, query), withMaskedCustomer);
  }

  @Get('commissions')
  @FirstParty()
  @Answers(200, PageOf(CommissionView), "The caller's accruals and reversals")
  async commissions(
    @CallerId() userId: string,
    @Query() { as }: OwnKindQuery,
    @Query() query: CommissionQuery,
  ): Promise<Page<CommissionView>> {
    const { id: partnerId } = await this.accounts.own(userId, as);
    return mapPage(await this.ledger.search({ ...query, partnerId }), withMaskedCustomer);
  }

  @Get('payouts')
  @FirstParty()
  @Answers(200, PageOf(PayoutView), 'What the caller has been paid')
  async paid(
    @CallerId() userId: string,
    @Query() { as }: OwnKindQuery,
    @Query() query: PayoutQuery,
  ): Promise<Page<PayoutView>> {
    const { id: partnerId } = await this.accounts.own(userId, as);
    return this.payouts.search({ ...query, partnerId });
  }
}
