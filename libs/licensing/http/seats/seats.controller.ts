import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, type Page, PageOf, PageQuery, Requires } from '#platform';
import { LicenseQueries } from '../../application/license-queries.js';
import { SeatCare } from '../../application/seat-care.js';
import { Trials } from '../../application/trials.js';
import { LicenseView, licenseView } from '../license.views.js';
import { OrganizationTrialRequest, SeatHolderView, SeatPath, SeatRequest, SeatView } from './seat.dto.js';

@Controller('api/v1')
export class SeatsController {
  constructor(
    private readonly seats: SeatCare,
    private readonly trials: Trials,
    private readonly queries: LicenseQueries,
  ) {}

  @Get('licenses/:id/seats')
  @Answers(200, PageOf(SeatHolderView), "Who holds a licence's named seats")
  list(
    @CallerId() actorId: string,
    @Param() { id }: IdPath,
    @Query() page: PageQuery,
  ): Promise<Page<SeatHolderView>> {
    return this.seats.list(id, page, actorId);
  }

  @Put('licenses/:id/seats/:userId')
  @Answers(200, SeatView, 'Give a member a seat, or change its kind')
  assign(
    @CallerId() actorId: string,
    @Param() { id, userId }: SeatPath,
    @Body() { isGuest = false }: SeatRequest,
  ): Promise<SeatView> {
    return this.seats.assign(id, userId, isGuest, actorId);
  }

  @Delete('licenses/:id/seats/:userId')
  @Answers(204, null, "Withdraw a seat, and with it the member's devices")
  async withdraw(@CallerId() actorId: string, @Param() { id, userId }: SeatPath): Promise<void> {
    await this.seats.withdraw(id, userId, actorId);
  }

  @Post('organizations/:id/trials')
  @Answers(201, LicenseView, "Start a product's trial for an organization that is new to it")
  async startTrial(
    @CallerId() userId: string,
    @Param() { id }: IdPath,
    @Body() { productCode }: OrganizationTrialRequest,
  ): Promise<LicenseView> {
    return licenseView(
      await this.queries.get(await this.trials.grantToOrganization(id, userId, productCode), userId),
    );
  }

  @Get('admin/licenses/:id/seats')
  @Requires('licenses:read')
  @Answers(200, PageOf(SeatHolderView), "Who holds a licence's named seats")
  listAsStaff(@Param() { id }: IdPath, @Query() page: PageQuery): Promise<Page<SeatHolderView>> {
    return this.seats.list(id, page);
  }

  @Put('admin/licenses/:id/seats/:userId')
  @Requires('licenses:write')
  @Answers(200, SeatView, 'Give a member a seat, or change its kind')
  assignAsStaff(
    @Param() { id, userId }: SeatPath,
    @Body() { isGuest = false }: SeatRequest,
  ): Promise<SeatView> {
    return this.seats.assign(id, userId, isGuest);
  }

  @Delete('admin/licenses/:id/seats/:userId')
  @Requires('licenses:write')
  @Answers(204, null, "Withdraw a seat, and with it the member's devices")
  async withdrawAsStaff(@Param() { id, userId }: SeatPath): Promise<void> {
    await this.seats.withdraw(id, userId);
  }
}
