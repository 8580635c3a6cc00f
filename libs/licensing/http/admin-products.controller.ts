import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, PageQuery, Requires } from '#platform';
import { Products } from '../application/products.js';
import { NewProductRequest, ProductEditRequest } from './catalog.requests.js';
import { ProductView } from './catalog.views.js';

@Controller('api/v1/admin/products')
export class AdminProductsController {
  constructor(private readonly products: Products) {}

  @Post()
  @Requires('catalog:write')
  @Answers(201, ProductView, 'Create a product')
  create(@Body() request: NewProductRequest): Promise<ProductView> {
    return this.products.create(request);
  }

  @Get()
  @Requires('catalog:read')
  @Answers(200, PageOf(ProductView), 'List products')
  list(@Query() query: PageQuery): Promise<Page<ProductView>> {
    return this.products.list(query);
  }

  @Put(':id')
  @Requires('catalog:write')
  @Answers(200, ProductView, 'Edit a product; fields left out stay as they are')
  edit(@Param() { id }: IdPath, @Body() request: ProductEditRequest): Promise<ProductView> {
    return this.products.edit(id, request);
  }
}
