import { applyDecorators, Controller, Post, Req } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiQuery } from '@nestjs/swagger';
import type { Request } from 'express';
import { Answers, Clock, fold, isSameSecret, Public, readBytes } from '#platform';
import { DomainError, InvalidInput, truncate } from '#platform/domain';
import { type Arrival, StoreDeliveries } from '../../application/stores/store-deliveries.js';
import type { Store } from '../../domain/stores/notice.js';
import { gumroadSignature } from '../../infrastructure/gumroad/gumroad-ping.js';
import { latpeedSignature } from '../../infrastructure/latpeed/latpeed-reader.js';
import { checkSignature, type Signature } from '../../infrastructure/stores/signatures.js';
import { StoreSettings } from '../../infrastructure/stores/store-settings.js';
import { StoreReceiptView } from './store.dto.js';

function StoreWebhook(summary: string): MethodDecorator {
  return applyDecorators(
    Public(),
    ApiQuery({ name: 'secret', type: String, required: false, description: 'Or as the Basic password' }),
    ApiBody({
      description: "The store's own format",
      schema: { type: 'object', additionalProperties: true },
    }),
    Answers(200, StoreReceiptView, summary),
  );
}

/** No rate limit: a store does not retry a 429, and a stranger gets no further than the secret. */
@Controller('api/webhooks')
export class StoreWebhooksController {
  constructor(
    private readonly deliveries: StoreDeliveries,
    private readonly settings: StoreSettings,
    private readonly clock: Clock,
  ) {}

  @Post('gumroad')
  @ApiConsumes('application/x-www-form-urlencoded', 'application/json')
  @StoreWebhook("Gumroad's ping and resource subscriptions")
  gumroad(@Req() request: Request): Promise<StoreReceiptView> {
    return this.receive('GUMROAD', request, gumroadSignature(request.get('x-gumroad-signature')));
  }

  @Post('latpeed')
  @ApiQuery({ name: 'service', type: String, description: "The product's code" })
  @ApiQuery({ name: 'plan', enum: ['BASIC', 'PRO'], required: false, description: 'PRO by default' })
  @StoreWebhook("Latpeed's webhook")
  latpeed(@Req() request: Request): Promise<StoreReceiptView> {
    const signature = latpeedSignature(
      request.get('x-latpeed-signature'),
      request.get('x-latpeed-timestamp'),
    );
    return this.receive('LATPEED', request, signature, {
      service: storable(request.query.service),
      plan: storable(request.query.plan),
      eventId: storable(request.get('x-latpeed-event-id')),
    });
  }

  private async receive(
    store: Store,
    request: Request,
    signature: Signature | null,
    details: Pick<Arrival, 'service' | 'plan' | 'eventId'> = {},
  ): Promise<StoreReceiptView> {
    const { url: secret, signing } = this.settings.secrets[store];
    if (secret === undefined || !offeredSecrets(request).some((offered) => isSameSecret(offered, secret))) {
      const message = `The query parameter secret must equal ${store}_WEBHOOK_SECRET, which must be set.`;
      throw new DomainError('unauthenticated', 'UNAUTHORIZED', message);
    }
    const body = await readBytes(request);
    const delivery = await this.deliveries.receive({
      ...{ store, body, source: 'WEBHOOK', contentType: storable(request.get('content-type')), ...details },
      signature: checkSignature(signing, signature, body, this.clock.realNow()),
    });
    if (!delivery) throw new Error('A webhook delivery was not stored');
    const message = delivery.message ?? '';
    if (delivery.reason === 'BAD_SIGNATURE')
      throw new DomainError('unauthenticated', 'BAD_SIGNATURE', message);
    if (delivery.reason === 'UNREADABLE') throw new InvalidInput([{ field: 'body', message }]);
    return { ...delivery, success: delivery.status !== 'FAILED' };
  }
}

function offeredSecrets(request: Request): string[] {
  const basic = /^Basic +(\S+)$/i.exec(request.get('authorization') ?? '')?.[1] ?? '';
  const password = /:(.*)/.exec(Buffer.from(basic, 'base64').toString())?.[1];
  return [request.query.secret, password].filter((offered) => typeof offered === 'string');
}

/** Unchecked, since a delivery with a mistyped URL is kept too. A second "?" may have put the secret here. */
function storable(value: unknown): string | null {
  if (typeof value !== 'string') return null;
  return truncate(fold(value.replace(/\W?secret=.*|[\p{Cc}\p{Cs}]/gisu, '')), 200) || null;
}
