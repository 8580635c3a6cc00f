import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { sha256 } from '#platform';
import { type Currency, DomainError } from '#platform/domain';
import { TossClient } from './toss-client.js';
import { detail } from './toss-payment.js';
import { cardMerchant, TossSettings } from './toss-settings.js';

/** Toss's billing charge takes no currency. */
export const CARD_CURRENCY: Currency = 'KRW';

export interface RegisteredCard {
  billingKey: string;
  brand: string | null;
  lastDigits: string | null;
}

const authorization = z.object({
  billingKey: z.string().min(1),
  cardCompany: detail(z.string()),
  card: detail(z.object({ number: detail(z.string()), issuerCode: detail(z.string()) })),
});

export function billingPath(billingKey: string): string {
  return `/v1/billing/${encodeURIComponent(billingKey)}`;
}

/** Registers and deletes billing keys. Charging one is a payment, and so `TossGateway`'s. */
@Injectable()
export class TossCards {
  constructor(
    private readonly client: TossClient,
    private readonly settings: TossSettings,
  ) {}

  /** What a browser needs to open the card window; null if this server cannot keep cards. */
  get clientKey(): string | null {
    return this.settings.keys[cardMerchant(this.settings)]?.clientKey ?? null;
  }

  /** An `authKey` works once and a billing key cannot be fetched again, so a repeat relies on Toss's replay. */
  async register(authKey: string, customerKey: string): Promise<RegisteredCard> {
    const write = { body: { authKey, customerKey }, idempotencyKey: sha256(`${customerKey} ${authKey}`) };
    const path = '/v1/billing/authorizations/issue';
    const reply = await this.client.call(
      { operation: 'register-card', merchant: cardMerchant(this.settings), path, write },
      authorization,
    );
    if (reply.kind === 'ok') {
      const { billingKey, cardCompany, card } = reply.body;
      return {
        billingKey,
        brand: cardCompany ?? card?.issuerCode ?? null,
        lastDigits: card?.number?.slice(-4) ?? null,
      };
    }
    if (reply.kind === 'error' && reply.errorClass === 'final')
      throw new DomainError('declined', 'CARD_REJECTED', reply.message, { code: reply.code });
    const advice =
      reply.kind === 'error' && reply.errorClass !== 'running'
        ? 'Register the card again.'
        : 'Send the same request again.';
    throw new DomainError(
      'upstream',
      'PAYMENT_GATEWAY_ERROR',
      `The payment service did not confirm the card. ${advice}`,
    );
  }

  /** Throws if the key may still be there. */
  async delete(billingKey: string): Promise<void> {
    const call = {
      operation: 'delete-card',
      merchant: cardMerchant(this.settings),
      path: billingPath(billingKey),
      method: 'DELETE',
    } as const;
    const reply = await this.client.call(call, z.unknown());
    if (reply.kind === 'ok' || (reply.kind === 'error' && reply.errorClass === 'final')) return;
    throw new Error('Toss did not delete a billing key');
  }
}
