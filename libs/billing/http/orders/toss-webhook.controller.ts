import { Body, Controller, Post } from '@nestjs/common';
import { ApiBody } from '@nestjs/swagger';
import { Answers, Public } from '#platform';
import { SavedCards } from '../../application/cards/saved-cards.js';
import { PaymentHints } from '../../application/orders/payment-hints.js';
import { deletedBillingKeyOf, hintOf } from '../../infrastructure/toss/toss-webhook.js';

@Controller('api/v1/webhooks')
export class TossWebhookController {
  constructor(
    private readonly hints: PaymentHints,
    private readonly cards: SavedCards,
  ) {}

  @Post('toss')
  @Public()
  @ApiBody({ description: "Any of Toss's events", schema: { type: 'object', additionalProperties: true } })
  @Answers(200, null, "Toss's webhook. Its body only says which order to look up, or which card is gone")
  async receive(@Body() body: unknown): Promise<void> {
    const hint = hintOf(body);
    if (hint) await this.hints.follow(hint);
    const billingKey = deletedBillingKeyOf(body);
    if (billingKey !== null) await this.cards.removeByKey(billingKey);
  }
}
