import { Injectable } from '@nestjs/common';
import type { RateLimit } from '#platform';
import type { Buyer } from '../../domain/orders/order-state.js';

export const REFERRAL_TRIES: RateLimit = { name: 'referral-tries', attempts: 60, perSeconds: 3600 };

/** Billing stores who referred an order, and leaves it to whoever issues the codes to say who that is. */
@Injectable()
export class ReferrerHook {
  /** Throws if the buyer cannot use the code. */
  resolve?: (code: string, buyer: Buyer) => Promise<string>;

  async idOf(code: string | undefined, buyer: Buyer): Promise<string | null> {
    return code === undefined || !this.resolve ? null : this.resolve(code, buyer);
  }
}
