import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { Prices } from '../application/prices.js';
import { PriceVersions } from '../application/pricing/price-versions.js';
import {
  NewPriceRequest,
  PriceEditRequest,
  PriceQuery,
  PriceVersionListView,
  PriceView,
} from './price.dto.js';

@Controller('api/v1')
export class PricesController {
  constructor(
    private readonly prices: Prices,
    private readonly versions: PriceVersions,
  ) {}

  @Post('admin/prices')
  @Requires('billing:write')
  @Answers(201, PriceView, 'Put a plan on sale')
  create(@Body() request: NewPriceRequest): Promise<PriceView> {
    return this.prices.create(request);
  }

  @Get('admin/prices')
  @Requires('catalog:read')
  @Answers(200, PageOf(PriceView), 'List prices')
  list(@Query() query: PriceQuery): Promise<Page<PriceView>> {
    return this.prices.list(query);
  }

  @Get('admin/prices/:id/versions')
  @Requires('catalog:read')
  @Answers(200, PriceVersionListView, 'Every version of a price, newest first')
  async listVersions(@Param() { id }: IdPath): Promise<PriceVersionListView> {
    return { versions: await this.versions.of(id) };
  }

  @Put('admin/prices/:id')
  @Requires('billing:write')
  @Answers(200, PriceView, 'Edit a price or take it off sale; orders already made keep their amount')
  edit(@Param() { id }: IdPath, @Body() request: PriceEditRequest): Promise<PriceView> {
    return this.prices.edit(id, request);
  }
}
