import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { IsNull, Not } from 'typeorm';
import { AccountDeleted, OrganizationClosed } from '#identity';
import { AuditTrail, Clock, Database, DomainEvents, Queue, SecretBox, Transactions } from '#platform';
import { Conflict, NotFound } from '#platform/domain';
import { OrderEntity } from '../../infrastructure/order.entities.js';
import { SavedCardEntity } from '../../infrastructure/saved-card.entity.js';
import { type RegisteredCard, TossCards } from '../../infrastructure/toss/toss-cards.js';

export type SavedCard = Readonly<SavedCardEntity>;

const MAX_CARDS = 10;
const DELETION_QUEUE = 'card-deletion';
const KEPT = { sealedKey: Not(IsNull()) };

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
    return (await this.database.table(SavedCardEntity).findOneBy({ id, ...KEPT })) ?? cardNotFound(id);
  }

  /** The named card if the owner still has it, or else the default. It cannot be removed until the transaction ends. */
  async choose(ownerId: string, id: string | null | undefined): Promise<SavedCard | undefined> {
    const cards = await this.lock(ownerId);
    return cards.find((card) => card.id === id) ?? cards.find(({ isDefault }) => isDefault);
  }

  /** Null once the card is removed. */
  async billingKey(id: string): Promise<string | null> {
    const { sealedKey } = await this.database.table(SavedCardEntity).findOneByOrFail({ id });
    return sealedKey && this.secrets.open(sealedKey);
  }

  /** It becomes the default. */
  add(ownerId: string, addedBy: string, { billingKey, ...details }: RegisteredCard): Promise<string> {
    return this.transactions.run(async () => {
      const [cards, keyDigest] = [await this.lock(ownerId), this.secrets.digest(`card ${billingKey}`)];
      const known = await this.database.table(SavedCardEntity).findOneBy({ keyDigest });
      if (known) return known.id;
      if (cards.length >= MAX_CARDS)
        throw new Conflict('TOO_MANY_CARDS', `At most ${MAX_CARDS} cards can be kept. Remove one first.`);

      const secret = { sealedKey: this.secrets.seal(billingKey), keyDigest };
      const card = {
        ...details,
        ...secret,
        id: randomUUID(),
        ownerId,
        addedBy,
        isDefault: false,
        createdAt: this.clock.now(),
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

  /** The newest of the rest takes over as the default. */
  remove({ id, ownerId }: SavedCard): Promise<void> {
    return this.transactions.run(async () => {
      const cards = await this.lock(ownerId);
      const card = cards.find((kept) => kept.id === id) ?? cardNotFound(id);
      // An unanswered charge may have to be sent again, which takes the key.
      if (
        await this.database.table(OrderEntity).existsBy({ ownerId, paymentMethodId: id, status: 'PENDING' })
      )
        throw new Conflict(
          'PAYMENT_IN_PROGRESS',
          'A charge on this card is still under way. Try again later.',
        );

      await this.queue.send(DELETION_QUEUE, { billingKey: await this.billingKey(id) });
      await this.database
        .table(SavedCardEntity)
        .update({ id }, { sealedKey: null, brand: null, lastDigits: null, isDefault: false });
      await this.record('removed', card);
      const successor = cards.find((other) => other !== card);
      if (card.isDefault && successor) await this.mark(successor);
    });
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
