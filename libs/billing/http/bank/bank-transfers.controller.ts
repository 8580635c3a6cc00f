import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, type Page, PageOf, PageQuery, Requires } from '#platform';
import { BankTransfers } from '../../application/bank/bank-transfers.js';
import { OrderQueries } from '../../application/orders/order-queries.js';
import { OrderPath } from '../orders/order.requests.js';
import {
  ApprovalRequest,
  BankTransferView,
  ReceivedTransferRequest,
  RejectionRequest,
  TransferQuery,
  TransferRequest,
} from './bank.dto.js';

@Controller('api/v1')
export class BankTransfersController {
  constructor(
    private readonly transfers: BankTransfers,
    private readonly orders: OrderQueries,
  ) {}

  @Post('orders/:orderId/bank-transfers')
  @Answers(201, BankTransferView, 'Say that the money has been sent; safe to repeat')
  async submit(
    @CallerId() userId: string,
    @Param() { orderId }: OrderPath,
    @Body() request: TransferRequest,
  ): Promise<BankTransferView> {
    await this.orders.assertOwn(orderId, userId);
    return this.transfers.submit(orderId, request);
  }

  @Get('orders/:orderId/bank-transfers')
  @Answers(200, PageOf(BankTransferView), "An order's transfers, with staff's decisions")
  async list(
    @CallerId() userId: string,
    @Param() { orderId }: OrderPath,
    @Query() page: PageQuery,
  ): Promise<Page<BankTransferView>> {
    await this.orders.assertOwn(orderId, userId);
    return this.transfers.search({ ...page, orderId });
  }

  @Get('admin/bank-transfers')
  @Requires('billing:read')
  @Answers(200, PageOf(BankTransferView), 'Search bank transfers')
  search(@Query() query: TransferQuery): Promise<Page<BankTransferView>> {
    return this.transfers.search(query);
  }

  @Post('admin/bank-transfers/:id/approve')
  @Requires('billing:write')
  @Answers(200, BankTransferView, 'The money has arrived: pay the order; safe to repeat')
  approve(@Param() { id }: IdPath, @Body() { note }: ApprovalRequest): Promise<BankTransferView> {
    return this.transfers.decide(id, 'APPROVED', note);
  }

  @Post('admin/bank-transfers/:id/reject')
  @Requires('billing:write')
  @Answers(200, BankTransferView, 'It has not; the buyer may submit again')
  reject(@Param() { id }: IdPath, @Body() { note }: RejectionRequest): Promise<BankTransferView> {
    return this.transfers.decide(id, 'REJECTED', note);
  }

  @Post('admin/orders/:orderId/bank-transfers')
  @Requires('billing:write')
  @Answers(201, BankTransferView, 'Record money that came unannounced or late, and pay the order')
  receive(
    @Param() { orderId }: OrderPath,
    @Body() { note, ...claim }: ReceivedTransferRequest,
  ): Promise<BankTransferView> {
    return this.transfers.receive(orderId, claim, note);
  }
}
