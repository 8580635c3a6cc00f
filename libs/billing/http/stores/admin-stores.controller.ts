import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, IdPath, mapPage, type Page, PageOf, Requires } from '#platform';
import { DeliveryLog } from '../../application/stores/delivery-log.js';
import { StoreDeliveries } from '../../application/stores/store-deliveries.js';
import { StorePurchases } from '../../application/stores/store-purchases.js';
import {
  purchaseView,
  rawDeliveryView,
  RawStoreDeliveryView,
  StoreDeliveryQuery,
  StoreDeliveryView,
  StorePurchaseQuery,
  StorePurchaseView,
  StoreReplayRequest,
} from './store.dto.js';

@Controller('api/v1/admin')
export class AdminStoresController {
  constructor(
    private readonly log: DeliveryLog,
    private readonly deliveries: StoreDeliveries,
    private readonly purchases: StorePurchases,
  ) {}

  @Get('store-deliveries')
  @Requires('billing:read')
  @Answers(200, PageOf(StoreDeliveryView), 'Search what Gumroad and Latpeed sent')
  search(@Query() query: StoreDeliveryQuery): Promise<Page<StoreDeliveryView>> {
    return this.log.search(query);
  }

  @Get('store-deliveries/:id')
  @Requires('billing:read')
  @Answers(200, RawStoreDeliveryView, 'A delivery with its raw body')
  async get(@Param() { id }: IdPath): Promise<RawStoreDeliveryView> {
    return rawDeliveryView(await this.log.get(id));
  }

  @Post('store-deliveries/:id/replay')
  @Requires('billing:write')
  @Answers(200, StoreDeliveryView, 'Apply a delivery again, whatever its signature; safe to repeat')
  replay(@Param() { id }: IdPath, @Body() request: StoreReplayRequest): Promise<StoreDeliveryView> {
    return this.deliveries.replay(id, request);
  }

  @Get('store-purchases')
  @Requires('billing:read')
  @Answers(
    200,
    PageOf(StorePurchaseView),
    'Search purchases at the stores, also those that wait for an account',
  )
  async searchPurchases(@Query() query: StorePurchaseQuery): Promise<Page<StorePurchaseView>> {
    return mapPage(await this.purchases.search(query), purchaseView);
  }
}
