import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { PlanReports } from '../application/plan-reports.js';
import { Plans } from '../application/plans.js';
import { NewPlanRequest, PlanCopyRequest, PlanEditRequest, PlanQuery } from './catalog.requests.js';
import { PlanVersionListView, PlanView } from './catalog.views.js';

@Controller('api/v1/admin/license-plans')
export class AdminPlansController {
  constructor(
    private readonly plans: Plans,
    private readonly reports: PlanReports,
  ) {}

  @Post()
  @Requires('catalog:write')
  @Answers(201, PlanView, 'Create a licence plan')
  async create(@Body() request: NewPlanRequest): Promise<PlanView> {
    return this.reports.of(await this.plans.create(request));
  }

  @Get()
  @Requires('catalog:read')
  @Answers(200, PageOf(PlanView), 'Search licence plans')
  async list(@Query() query: PlanQuery): Promise<Page<PlanView>> {
    const { items, nextCursor } = await this.plans.list(query);
    return { items: await this.reports.ofMany(items), nextCursor };
  }

  @Get(':id')
  @Requires('catalog:read')
  @Answers(200, PlanView, 'One licence plan, a retired one too')
  async get(@Param() { id }: IdPath): Promise<PlanView> {
    return this.reports.of(await this.plans.getEvenIfRetired(id));
  }

  @Get(':id/versions')
  @Requires('catalog:read')
  @Answers(200, PlanVersionListView, "Every version of a plan's terms, newest first")
  async versions(@Param() { id }: IdPath): Promise<PlanVersionListView> {
    return { versions: await this.reports.versions(id) };
  }

  @Put(':id')
  @Requires('catalog:write')
  @Answers(
    200,
    PlanView,
    'Edit or deactivate a plan; fields left out, and licences already sold, stay as they are',
  )
  async edit(@Param() { id }: IdPath, @Body() request: PlanEditRequest): Promise<PlanView> {
    return this.reports.of(await this.plans.edit(id, request));
  }

  @Post(':id/copy')
  @Requires('catalog:write')
  @Answers(201, PlanView, 'Copy a plan with changes; the copy is hidden and has no prices')
  async copy(@Param() { id }: IdPath, @Body() request: PlanCopyRequest): Promise<PlanView> {
    return this.reports.of(await this.plans.copy(id, request));
  }

  @Post(':id/activate')
  @Requires('catalog:write')
  @Answers(200, PlanView, 'List a plan and sell it to anyone')
  async activate(@Param() { id }: IdPath): Promise<PlanView> {
    return this.reports.of(await this.plans.setStatus(id, 'ACTIVE'));
  }

  @Post(':id/hide')
  @Requires('catalog:write')
  @Answers(200, PlanView, "Sell a plan only to whoever has a price's id")
  async hide(@Param() { id }: IdPath): Promise<PlanView> {
    return this.reports.of(await this.plans.setStatus(id, 'HIDDEN'));
  }

  @Post(':id/deprecate')
  @Requires('catalog:write')
  @Answers(200, PlanView, 'Sell a plan only to those who have it')
  async deprecate(@Param() { id }: IdPath): Promise<PlanView> {
    return this.reports.of(await this.plans.setStatus(id, 'DEPRECATED'));
  }

  @Delete(':id')
  @Requires('catalog:write')
  @Answers(204, null, 'Delete a plan, or retire it if it is in use; its licences keep working')
  async delete(@Param() { id }: IdPath): Promise<void> {
    await this.plans.delete(id);
  }
}
