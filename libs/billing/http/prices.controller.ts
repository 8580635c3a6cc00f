import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Public, Requires } from '#platform';
import { Catalog } from '../application/catalog.js';
import { Prices } from '../application/prices.js';
import {
  CatalogQuery,
  CatalogView,
  NewPriceRequest,
  PriceEditRequest,
  PriceQuery,
  PriceView,
} from './price.dto.js';

@Controller('api/v1')
export class PricesController {
  constructor(
    private readonly prices: Prices,
    private readonly catalog: Catalog,
  ) {}

  @Get('catalog')
  @Public()
  @Answers(200, CatalogView, 'Everything that can be bought')
  async showCatalog(@Query() { currency }: CatalogQuery): Promise<CatalogView> {
    return { products: await this.catalog.list(currency) };
  }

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

  @Put('admin/prices/:id')
  @Requires('billing:write')
  @Answers(200, PriceView, 'Edit a price or take it off sale; orders already made keep their amount')
  edit(@Param() { id }: IdPath, @Body() request: PriceEditRequest): Promise<PriceView> {
    return this.prices.edit(id, request);
  }
}
