import { Injectable } from '@nestjs/common';
import { Organizations, Users } from '#identity';
import { type RateLimit, RateLimits, Transactions } from '#platform';
import { AccessDenied, Conflict, NotFound } from '#platform/domain';
import { CARD_CURRENCY, type RegisteredCard, TossCards } from '../../infrastructure/toss/toss-cards.js';
import { Buyers } from '../buyers.js';
import { Renewals } from '../subscriptions/renewals.js';
import { type SavedCard, SavedCards } from './saved-cards.js';

export interface CardRedirect {
  authKey: string;
  customerKey: string;
}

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
    private readonly organizations: Organizations,
    private readonly transactions: Transactions,
    private readonly rateLimits: RateLimits,
  ) {}

  async register(userId: string, redirect: CardRedirect): Promise<SavedCard> {
    const ownerId = await this.buyers.ownerOf(redirect.customerKey);
    if (ownerId === undefined)
      throw new AccessDenied('The customerKey is not yours. GET /me/billing gives it.');
    await this.buyers.assertManages(userId, { ownerId });

    const registered = await this.exchange(redirect, userId);
    const id = await this.users.whileActive(userId, () => this.cards.add(ownerId, registered));
    await this.renewals.retryOverdue(ownerId);
    return this.cards.get(id);
  }

  async keysForStaff(ownerId: string): Promise<{ customerKey: string; clientKey: string }> {
    const clientKey = this.requireClientKey();
    return { clientKey, customerKey: await this.whileOpen(ownerId, () => this.buyers.customerKey(ownerId)) };
  }

  async registerAsStaff(redirect: CardRedirect): Promise<SavedCard> {
    const ownerId = await this.buyers.ownerOf(redirect.customerKey);
    if (ownerId === undefined) throw customerNotFound('has this customerKey');
    // Asked first as well, so that no key is left at the gateway for an owner who is gone.
    await this.whileOpen(ownerId, () => Promise.resolve());

    const registered = await this.exchange(redirect, ownerId);
    const id = await this.whileOpen(ownerId, () => this.cards.add(ownerId, registered));
    await this.renewals.retryOverdue(ownerId);
    return this.cards.get(id);
  }

  async makeDefault(card: SavedCard): Promise<SavedCard> {
    await this.cards.makeDefault(card);
    if (!card.isDefault) await this.renewals.retryOverdue(card.ownerId);
    return this.cards.get(card.id);
  }

  private requireClientKey(): string {
    if (this.toss.clientKey !== null) return this.toss.clientKey;
    throw new Conflict('AUTO_RENEWAL_UNAVAILABLE', `Saved cards need Toss keys for ${CARD_CURRENCY}.`);
  }

  private async exchange({ authKey, customerKey }: CardRedirect, triesOf: string): Promise<RegisteredCard> {
    this.requireClientKey();
    await this.rateLimits.consume(CARD_TRIES, triesOf);
    return this.toss.register(authKey, customerKey);
  }

  /** Locks the owner, whose deletion would miss a card saved meanwhile. */
  private whileOpen<T>(ownerId: string, work: () => Promise<T>): Promise<T> {
    return this.transactions.run(async () => {
      const gone = customerNotFound(`has the id ${ownerId}`);
      if ((await this.users.getMany([ownerId])).length > 0) {
        return this.users.withLocked(ownerId, ({ status }) => {
          if (status === 'DELETED') throw gone;
          return work();
        });
      }
      await this.organizations.lock(ownerId).catch((error: unknown) => {
        throw error instanceof NotFound ? gone : error;
      });
      return work();
    });
  }
}

function customerNotFound(description: string): NotFound {
  return new NotFound('CUSTOMER_NOT_FOUND', `No user or organization ${description}.`);
}
