import { Body, Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import {
  Answers,
  CallerId,
  IdempotencyKey,
  Idempotent,
  IdPath,
  type Page,
  PageOf,
  ReasonRequest,
  Requires,
} from '#platform';
import { Buyers } from '../../application/buyers.js';
import { CreditGrants } from '../../application/credit/credit-grants.js';
import { CreditLedger } from '../../application/credit/credit-ledger.js';
import { TopUps } from '../../application/credit/top-ups.js';
import { Charges } from '../../application/orders/charges.js';
import { StaffCardsQuery } from '../cards/card.dto.js';
import { MayBeUndecided, OrderAnswers } from '../orders/order-answers.js';
import { OrderView } from '../orders/order.views.js';
import {
  BalancesView,
  CreditEntryView,
  GrantRequest,
  LedgerQuery,
  LotView,
  MyLedgerQuery,
  StaffCreditEntryView,
  TopUpRequest,
} from './credit.dto.js';

@Controller('api/v1')
export class CreditController {
  constructor(
    private readonly ledger: CreditLedger,
    private readonly topUps: TopUps,
    private readonly grants: CreditGrants,
    private readonly charges: Charges,
    private readonly answers: OrderAnswers,
    private readonly buyers: Buyers,
  ) {}

  @Post('credits/top-ups')
  @MayBeUndecided()
  @Answers(201, OrderView, 'Order prepaid credit; it is paid like any other order')
  async topUp(
    @CallerId() userId: string,
    @Body() request: TopUpRequest,
    @IdempotencyKey() key: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<OrderView> {
    await this.charges.limitTries(userId, request, 'WINDOW');
    return this.answers.collected(await this.topUps.place(userId, request, key), response);
  }

  @Get('credits/entries')
  @Answers(200, PageOf(CreditEntryView), "Every change of the caller's balance")
  async entries(
    @CallerId() userId: string,
    @Query() { organizationId, ...query }: MyLedgerQuery,
  ): Promise<Page<CreditEntryView>> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return this.ledger.entries({ ...query, ownerId });
  }

  @Get('admin/credits')
  @Requires('billing:read')
  @Answers(200, BalancesView, "An owner's balance in each currency")
  async balances(@Query() { ownerId }: StaffCardsQuery): Promise<BalancesView> {
    return { items: await this.ledger.balances(ownerId) };
  }

  @Get('admin/credits/entries')
  @Requires('billing:read')
  @Answers(200, PageOf(StaffCreditEntryView), "Every change of an owner's balance")
  entriesAsStaff(@Query() query: LedgerQuery): Promise<Page<StaffCreditEntryView>> {
    return this.ledger.entries(query);
  }

  @Post('admin/credits')
  @Requires('billing:write')
  @Idempotent()
  @Answers(201, LotView, 'Grant credit')
  grant(@Body() request: GrantRequest, @IdempotencyKey() key: string | undefined): Promise<LotView> {
    return this.grants.grant(request, key);
  }

  @Post('admin/credits/:id/revoke')
  @Requires('billing:write')
  @Answers(200, LotView, 'Take back what is unspent of a grant')
  revoke(@Param() { id }: IdPath, @Body() { reason }: ReasonRequest): Promise<LotView> {
    return this.grants.revoke(id, reason);
  }
}
