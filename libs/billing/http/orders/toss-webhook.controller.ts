import { Body, Controller, Post } from '@nestjs/common';
import { ApiBody } from '@nestjs/swagger';
import { Answers, Public } from '#platform';
import { PaymentHints } from '../../application/orders/payment-hints.js';
import { hintOf } from '../../infrastructure/toss/toss-webhook.js';

@Controller('api/v1/webhooks')
export class TossWebhookController {
  constructor(private readonly hints: PaymentHints) {}

  @Post('toss')
  @Public()
  @ApiBody({ description: "Any of Toss's events", schema: { type: 'object', additionalProperties: true } })
  @Answers(200, null, "Toss's webhook. Its body only says which order to look up")
  async receive(@Body() body: unknown): Promise<void> {
    const hint = hintOf(body);
    if (hint) await this.hints.follow(hint);
  }
}
