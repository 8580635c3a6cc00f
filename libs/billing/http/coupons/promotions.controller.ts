import { Body, Controller, Get, Param, Post, Put, Query } from '@nestjs/common';
import { Answers, IdPath, type Page, PageOf, Requires } from '#platform';
import { Promotions } from '../../application/coupons/promotions.js';
import { NewPromotionRequest, PromotionEditRequest, PromotionQuery, PromotionView } from './promotion.dto.js';

@Controller('api/v1/admin/promotions')
export class PromotionsController {
  constructor(private readonly promotions: Promotions) {}

  @Post()
  @Requires('billing:write')
  @Answers(201, PromotionView, 'Create a coupon')
  create(@Body() request: NewPromotionRequest): Promise<PromotionView> {
    return this.promotions.create(request);
  }

  @Get()
  @Requires('billing:read')
  @Answers(200, PageOf(PromotionView), 'Search coupons')
  search(@Query() query: PromotionQuery): Promise<Page<PromotionView>> {
    return this.promotions.search(query);
  }

  @Get(':id')
  @Requires('billing:read')
  @Answers(200, PromotionView, 'One coupon with its uses so far')
  get(@Param() { id }: IdPath): Promise<PromotionView> {
    return this.promotions.get(id);
  }

  @Put(':id')
  @Requires('billing:write')
  @Answers(200, PromotionView, 'Change its dates or limits, or switch it off; those who have it keep it')
  edit(@Param() { id }: IdPath, @Body() request: PromotionEditRequest): Promise<PromotionView> {
    return this.promotions.edit(id, request);
  }
}
