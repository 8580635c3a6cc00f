import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { AuditTrail, Clock, Database, DomainEvents, Queue, SecretBox, Transactions } from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { SavedCardEntity } from '../../infrastructure/saved-card.entity.js';
import { type RegisteredCard, TossCards } from '../../infrastructure/toss/toss-cards.js';

export type SavedCard = Readonly<SavedCardEntity>;

const MAX_CARDS = 10;
const DELETION_QUEUE = 'card-deletion';
const KEPT = { removedAt: IsNull() };

/** An owner's cards. They change, and are chosen for a charge, under one lock per owner. */
@Injectable()
export class SavedCards implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly queue: Queue,
    private readonly toss: TossCards,
    private readonly secrets: SecretBox,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(AccountDeleted, ({ user }) => this.removeAll(user.id));
    events.on(OrganizationClosed, ({ organization }) => this.removeAll(organization.id));
  }

  onModuleInit(): Promise<void> {
    return this.queue.define(DELETION_QUEUE, ({ billingKey }: { billingKey: string }) =>
      this.toss.delete(billingKey),
    );
  }

  /** Newest first. */
  list(ownerId: string): Promise<SavedCard[]> {
    return this.database
      .table(SavedCardEntity)
      .find({ where: { ownerId, ...KEPT }, order: { createdAt: 'DESC', id: 'ASC' } });
  }

  async get(id: string): Promise<SavedCard> {
    return (await this.database.findOne(SavedCardEntity, { id, ...KEPT })) ?? cardNotFound(id);
  }

  /** The named card if the owner still has it, or else the default. It cannot be removed until the transaction ends. */
  async choose(ownerId: string, id: string | null | undefined): Promise<SavedCard | undefined> {
    const cards = await this.lock(ownerId);
    return cards.find((card) => card.id === id) ?? cards.find(({ isDefault }) => isDefault);
  }

  /** Null once it is erased, which it never is under an undecided charge. */
  async billingKey(id: string): Promise<string | null> {
    const { sealedKey } = await this.database.table(SavedCardEntity).findOneByOrFail({ id });
    return sealedKey && this.secrets.open(sealedKey);
  }

  /** It becomes the default. */
  add(ownerId: string, { billingKey, ...details }: RegisteredCard): Promise<string> {
    return this.transactions.run(async () => {
      const cards = await this.lock(ownerId);
      const known = await this.findByKey(billingKey);
      if (known) return known.id;
      if (cards.length >= MAX_CARDS)
        throw new Conflict('TOO_MANY_CARDS', `At most ${MAX_CARDS} cards can be kept. Remove one first.`);

      const secret = { sealedKey: this.secrets.seal(billingKey), keyDigest: this.digest(billingKey) };
      const card = {
        ...details,
        ...secret,
        id: randomUUID(),
        ownerId,

        isDefault: false,
        createdAt: this.clock.now(),
        removedAt: null,
      };
      await this.database.store(SavedCardEntity, card);
      await this.record('added', card);
      await this.mark(card);
      return card.id;
    });
  }

  makeDefault({ id, ownerId }: SavedCard): Promise<void> {
    return this.transactions.run(async () => {
      const card = (await this.lock(ownerId)).find((kept) => kept.id === id) ?? cardNotFound(id);
      if (card.isDefault) return;
      await this.mark(card);
      await this.record('made-default', card);
    });
  }

  remove({ id, ownerId }: SavedCard): Promise<void> {
    return this.transactions.run(async () => {
      const card = (await this.lock(ownerId)).find((kept) => kept.id === id) ?? cardNotFound(id);
      if (await this.isBeingCharged(card))
        throw new Conflict(
          'PAYMENT_IN_PROGRESS',
          'A charge on this card is still under way. Try again later.',
        );

      await this.queue.send(DELETION_QUEUE, { billingKey: await this.billingKey(id) });
      await this.retire(card, null);
    });
  }

  /** For a key that the gateway has deleted. An unknown one changes nothing. */
  async removeByKey(billingKey: string): Promise<void> {
    const known = await this.findByKey(billingKey);
    if (!known) return;
    await this.transactions.run(async () => {
      const card = (await this.lock(known.ownerId)).find(({ id }) => id === known.id);
      if (card) await this.retire(card, (await this.isBeingCharged(card)) ? card.sealedKey : null);
    });
  }

  private findByKey(billingKey: string): Promise<SavedCard | null> {
    return this.database.table(SavedCardEntity).findOneBy({ keyDigest: this.digest(billingKey) });
  }

  private digest(billingKey: string): string {
    return this.secrets.digest(`card ${billingKey}`);
  }

  /** An unanswered charge may have to be sent again to learn its outcome, which takes the key. */
  private isBeingCharged({ id, ownerId }: SavedCard): Promise<boolean> {
    return this.database.table(OrderEntity).existsBy({ ownerId, paymentMethodId: id, status: 'PENDING' });
  }

  /** The newest of the rest takes over as the default. */
  private async retire(card: SavedCard, sealedKey: string | null): Promise<void> {
    const remains = {
      sealedKey,
      brand: null,
      lastDigits: null,
      isDefault: false,
      removedAt: this.clock.now(),
    };
    await this.database.table(SavedCardEntity).update({ id: card.id }, remains);
    await this.record('removed', card);
    const [successor] = await this.list(card.ownerId);
    if (card.isDefault && successor) await this.mark(successor);
  }

  private async removeAll(ownerId: string): Promise<void> {
    for (const card of await this.lock(ownerId)) await this.remove(card);
  }

  private async lock(ownerId: string): Promise<SavedCard[]> {
    await this.database.lockName(`cards ${ownerId}`);
    return this.list(ownerId);
  }

  private async mark({ id, ownerId }: SavedCard): Promise<void> {
    const table = this.database.table(SavedCardEntity);
    await table.update({ ownerId, isDefault: true }, { isDefault: false });
    await table.update({ id }, { isDefault: true });
  }

  private record(verb: string, { id, ownerId }: SavedCard): Promise<void> {
    const change = { at: this.clock.now(), targetType: 'payment-method', targetId: id, userId: ownerId };
    return this.audit.record(`payment-method.${verb}`, change);
  }
}

export function cardNotFound(id: string): never {
  throw new NotFound('PAYMENT_METHOD_NOT_FOUND', `No saved card has the id ${id}.`);
}
