import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { type RateLimit, RateLimits } from '#platform';
import { AccessDenied, Conflict } from '#platform/domain';
import { CARD_CURRENCY, TossCards } from '../../infrastructure/toss/toss-cards.js';
import { Buyers } from '../buyers.js';
import { Renewals } from '../subscriptions/renewals.js';
import { type SavedCard, SavedCards } from './saved-cards.js';

/** Otherwise the shop would serve to try out stolen cards. */
export const CARD_TRIES: RateLimit = { name: 'card-tries', attempts: 20, perSeconds: 3600 };

/** A change of the default card, and the overdue renewals that it may rescue. */
@Injectable()
export class CardCare {
  constructor(
    private readonly cards: SavedCards,
    private readonly toss: TossCards,
    private readonly renewals: Renewals,
    private readonly buyers: Buyers,
    private readonly users: Users,
    private readonly rateLimits: RateLimits,
  ) {}

  async register(
    userId: string,
    { authKey, customerKey }: { authKey: string; customerKey: string },
  ): Promise<SavedCard> {
    const ownerId = await this.buyers.ownerOf(customerKey);
    if (ownerId === undefined)
      throw new AccessDenied('The customerKey is not yours. GET /me/billing gives it.');
    await this.buyers.assertManages(userId, { ownerId });
    if (this.toss.clientKey === null)
      throw new Conflict('AUTO_RENEWAL_UNAVAILABLE', `Saved cards need Toss keys for ${CARD_CURRENCY}.`);
    await this.rateLimits.consume(CARD_TRIES, userId);

    const registered = await this.toss.register(authKey, customerKey);
    const id = await this.users.whileActive(userId, () => this.cards.add(ownerId, userId, registered));
    await this.renewals.retryOverdue(ownerId);
    return this.cards.get(id);
  }

  async makeDefault(card: SavedCard): Promise<SavedCard> {
    await this.cards.makeDefault(card);
    if (!card.isDefault) await this.renewals.retryOverdue(card.ownerId);
    return this.cards.get(card.id);
  }
}
