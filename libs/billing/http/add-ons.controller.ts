import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { AddOns } from '../application/add-ons.js';
import { AddOnEditRequest, AddOnQuery, AddOnView, NewAddOnRequest } from './add-on.dto.js';

@Controller('api/v1/admin/add-ons')
export class AddOnsController {
  constructor(private readonly addOns: AddOns) {}

  @Post()
  @Requires('billing:write')
  @Answers(201, AddOnView, 'Put an add-on on sale')
  create(@Body() request: NewAddOnRequest): Promise<AddOnView> {
    return this.addOns.create(request);
  }

  @Get()
  @Requires('catalog:read')
  @Answers(200, PageOf(AddOnView), 'List add-ons')
  list(@Query() query: AddOnQuery): Promise<Page<AddOnView>> {
    return this.addOns.list(query);
  }

  @Put(':id')
  @Requires('billing:write')
  @Answers(200, AddOnView, 'Edit an add-on or take it off sale; those who have it keep it as it was')
  edit(@Param() { id }: IdPath, @Body() request: AddOnEditRequest): Promise<AddOnView> {
    return this.addOns.edit(id, request);
  }
}
