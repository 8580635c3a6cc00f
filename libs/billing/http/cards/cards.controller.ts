import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { Answers, CallerId, IdPath, Requires } from '#platform';
import { BankAccounts } from '../../application/bank/bank-accounts.js';
import { Buyers } from '../../application/buyers.js';
import { CardCare } from '../../application/cards/card-care.js';
import { type SavedCard, SavedCards } from '../../application/cards/saved-cards.js';
import { CreditLedger } from '../../application/credit/credit-ledger.js';
import { TossCards } from '../../infrastructure/toss/toss-cards.js';
import {
  BillingView,
  CardKeysRequest,
  CardKeysView,
  CardsView,
  CardView,
  NewCardRequest,
  OwnerQuery,
  StaffCardsQuery,
} from './card.dto.js';

@Controller('api/v1')
export class CardsController {
  constructor(
    private readonly cards: SavedCards,
    private readonly care: CardCare,
    private readonly buyers: Buyers,
    private readonly toss: TossCards,
    private readonly ledger: CreditLedger,
    private readonly bankAccounts: BankAccounts,
  ) {}

  @Get('me/billing')
  @Answers(200, BillingView, "The caller's saved cards and credit, and the keys for adding a card")
  async billing(@CallerId() userId: string, @Query() { organizationId }: OwnerQuery): Promise<BillingView> {
    const { ownerId } = await this.buyers.actingFor(userId, organizationId);
    return {
      customerKey: await this.buyers.customerKey(ownerId),
      clientKey: this.toss.clientKey,
      paymentMethods: await this.cards.list(ownerId),
      credits: await this.ledger.balances(ownerId),
      transferCurrencies: await this.bankAccounts.currencies(),
    };
  }

  @Post('payment-methods')
  @Answers(201, CardView, 'Save a card as the new default; safe to repeat')
  add(@CallerId() userId: string, @Body() request: NewCardRequest): Promise<CardView> {
    return this.care.register(userId, request);
  }

  @Post('payment-methods/:id/default')
  @Answers(200, CardView, 'Make a card the default')
  async makeDefault(@CallerId() userId: string, @Param() { id }: IdPath): Promise<CardView> {
    return this.care.makeDefault(await this.own(id, userId));
  }

  @Delete('payment-methods/:id')
  @Answers(204, null, 'Remove a card, here and at Toss')
  async remove(@CallerId() userId: string, @Param() { id }: IdPath): Promise<void> {
    await this.cards.remove(await this.own(id, userId));
  }

  @Get('admin/payment-methods')
  @Requires('billing:read')
  @Answers(200, CardsView, "An owner's saved cards")
  async listAsStaff(@Query() { ownerId }: StaffCardsQuery): Promise<CardsView> {
    return { items: await this.cards.list(ownerId) };
  }

  @Post('admin/payment-methods/keys')
  @Requires('billing:write')
  @Answers(200, CardKeysView, "The keys that open Toss's card window for an owner")
  keysAsStaff(@Body() { ownerId }: CardKeysRequest): Promise<CardKeysView> {
    return this.care.keysForStaff(ownerId);
  }

  @Post('admin/payment-methods')
  @Requires('billing:write')
  @Answers(201, CardView, "Save a card as its owner's new default; safe to repeat")
  addAsStaff(@Body() request: NewCardRequest): Promise<CardView> {
    return this.care.registerAsStaff(request);
  }

  @Post('admin/payment-methods/:id/default')
  @Requires('billing:write')
  @Answers(200, CardView, "Make a card its owner's default")
  async makeDefaultAsStaff(@Param() { id }: IdPath): Promise<CardView> {
    return this.care.makeDefault(await this.cards.get(id));
  }

  @Delete('admin/payment-methods/:id')
  @Requires('billing:write')
  @Answers(204, null, "Remove an owner's card, here and at Toss")
  async removeAsStaff(@Param() { id }: IdPath): Promise<void> {
    await this.cards.remove(await this.cards.get(id));
  }

  private async own(id: string, userId: string): Promise<SavedCard> {
    const card = await this.cards.get(id);
    await this.buyers.assertManages(userId, card);
    return card;
  }
}
