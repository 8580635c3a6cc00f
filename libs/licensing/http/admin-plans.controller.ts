import { Body, Controller, Delete, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { Plans } from '../application/plans.js';
import { NewPlanRequest, PlanEditRequest, PlanQuery } from './catalog.requests.js';
import { PlanView } from './catalog.views.js';

@Controller('api/v1/admin/license-plans')
export class AdminPlansController {
  constructor(private readonly plans: Plans) {}

  @Post()
  @Requires('catalog:write')
  @Answers(201, PlanView, 'Create a licence plan')
  create(@Body() request: NewPlanRequest): Promise<PlanView> {
    return this.plans.create(request);
  }

  @Get()
  @Requires('catalog:read')
  @Answers(200, PageOf(PlanView), 'List licence plans')
  list(@Query() query: PlanQuery): Promise<Page<PlanView>> {
    return this.plans.list(query);
  }

  @Get(':id')
  @Requires('catalog:read')
  @Answers(200, PlanView, 'One licence plan')
  get(@Param() { id }: IdPath): Promise<PlanView> {
    return this.plans.get(id);
  }

  @Put(':id')
  @Requires('catalog:write')
  @Answers(
    200,
    PlanView,
    'Edit or deactivate a plan; fields left out, and licences already sold, stay as they are',
  )
  edit(@Param() { id }: IdPath, @Body() request: PlanEditRequest): Promise<PlanView> {
    return this.plans.edit(id, request);
  }

  @Delete(':id')
  @Requires('catalog:write')
  @Answers(204, null, 'Delete a plan; its licences keep working')
  async delete(@Param() { id }: IdPath): Promise<void> {
    await this.plans.delete(id);
  }
}
