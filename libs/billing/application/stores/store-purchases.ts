import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { type User, Users, VerifiedAddresses } from '#identity';
import { type Offer, Products, Services, StoreGrants } from '#licensing';
import { Clock, Database, given, type Page, type PageRequest, paginate } from '#platform';
import { Conflict } from '#platform/domain';
import { SetAside, type Store } from '../../domain/stores/notice.js';
import type { Outcome } from '../../domain/stores/outcome.js';
import {
  type PurchaseStatus,
  type StoreFactEntity,
  StorePurchaseEntity,
} from '../../infrastructure/stores/store.entities.js';

export type StorePurchase = Readonly<StorePurchaseEntity>;

export interface PurchaseSearch extends PageRequest {
  store?: Store;
  status?: PurchaseStatus;
  email?: string;
  userId?: string;
  productId?: string;
  licenseId?: string;
  subject?: string;
}

const NAMES: Record<Store, string> = { GUMROAD: 'Gumroad', LATPEED: 'Latpeed' };

/** Gives each purchase to the owner of its address, now or when there is one. */
@Injectable()
export class StorePurchases {
  constructor(
    private readonly database: Database,
    private readonly addresses: VerifiedAddresses,
    private readonly users: Users,
    private readonly grants: StoreGrants,
    private readonly products: Products,
    private readonly services: Services,
    private readonly clock: Clock,
  ) {
    addresses.onVerified((user) => this.claim(user));
  }

  search({ limit, cursor, ...filters }: PurchaseSearch): Promise<Page<StorePurchase>> {
    const query = this.database.table(StorePurchaseEntity).createQueryBuilder('purchase');
    return paginate(query.where(given(filters)), { limit, cursor });
  }

  /** Call it under the subject's lock. After that come the address, the user, the purchase and its licence. */
  async settle(store: Store, subject: string, outcomes: Outcome<StoreFactEntity>[]): Promise<void> {
    const owners = new Map<string | null, string | undefined>();
    for (const { email } of outcomes.map(({ lastPayment }) => lastPayment))
      if (email !== null) owners.set(email, (await this.addresses.ownerOf(email))?.id);
    const holders = await this.database.table(StorePurchaseEntity).findBy({ subject });
    const active = await this.lockUsers([...owners.values(), ...holders.map(({ userId }) => userId)]);
    const rows = await this.database.lock(StorePurchaseEntity, { where: { subject }, order: { id: 'ASC' } });

    for (const outcome of outcomes) {
      const ownerId = owners.get(outcome.lastPayment.email);
      const row = rows.find(({ line }) => line === outcome.line) ?? this.open(store, outcome);
      await this.update(row, outcome, ownerId && active.has(ownerId) ? ownerId : null);
    }
    // A late fact can show that a payment was a repeat, or was for another level.
    for (const row of rows.filter(({ line }) => !outcomes.some((outcome) => outcome.line === line)))
      if (row.standing !== 'WITHDRAWN')
        await this.grant(Object.assign(row, { standing: 'WITHDRAWN', paidUntil: row.startedAt }), false);
  }

  private async update(
    row: StorePurchaseEntity,
    { standing, startedAt, paidUntil, payments, lastPayment }: Outcome<StoreFactEntity>,
    ownerId: string | null,
  ): Promise<void> {
    const { at: lastPaidAt, paymentId, subscriptionId, email } = lastPayment;
    const isPaidAnew = payments > row.payments && lastPaidAt >= row.lastPaidAt && standing === 'PAID';
    const hasMoved = standing !== row.standing || paidUntil?.getTime() !== row.paidUntil?.getTime();
    if (!hasMoved && payments === row.payments) return;
    // What was erased with an account comes back only for a new payment.
    if (row.status !== 'ERASED' || isPaidAnew) Object.assign(row, { email, userId: row.userId ?? ownerId });
    Object.assign(row, { standing, startedAt, paidUntil, payments, lastPaidAt, paymentId, subscriptionId });
    if (standing !== 'WITHDRAWN') row.offer ??= await this.offerFor(row);
    await this.grant(row, isPaidAnew);
  }

  private async claim({ id: userId, email }: User): Promise<void> {
    const waiting = { where: { email, userId: IsNull() }, order: { id: 'ASC' } } as const;
    for (const row of await this.database.lock(StorePurchaseEntity, waiting))
      await this.grant(Object.assign(row, { userId }), true);
  }

  private async grant(row: StorePurchaseEntity, isPaidAnew: boolean): Promise<void> {
    const { id: purchaseId, store, userId, productId, offer, standing, startedAt, paidUntil } = row;
    const licenseId = await this.grants.apply({
      ...{ purchaseId, userId, productId, offer, standing, startedAt, paidUntil, isPaidAnew },
      // Gumroad charges when a period ends, so the ping is always a little late.
      graceRule: store === 'GUMROAD' ? 'AT_LEAST_A_DAY' : 'PLAN',
      reason: `${NAMES[store]} purchase ${purchaseId}`,
    });
    Object.assign(row, { licenseId, updatedAt: this.clock.now() });
    row.status = statusOf(row);
    await this.database.store(StorePurchaseEntity, row);
  }

  private open(
    store: Store,
    { line, level, startedAt, lastPayment }: Outcome<StoreFactEntity>,
  ): StorePurchaseEntity {
    const { subject, productId } = lastPayment;
    if (productId === null) throw new Error('A payment must have a product');
    const now = this.clock.now();
    return {
      ...{ id: randomUUID(), store, subject, line, productId, level, createdAt: now, updatedAt: now },
      ...{ offer: null, email: null, userId: null, licenseId: null, paymentId: null, subscriptionId: null },
      ...{
        status: 'WAITING',
        standing: 'PAID',
        payments: 0,
        startedAt,
        lastPaidAt: startedAt,
        paidUntil: null,
      },
    };
  }

  private async offerFor({ productId, level }: StorePurchase): Promise<Offer> {
    try {
      return await this.services.offer(await this.products.get(productId), level);
    } catch (error) {
      throw error instanceof Conflict ? new SetAside('FAILED', 'PLAN_NOT_AVAILABLE', error.message) : error;
    }
  }

  /** Answers those who were not deleted while it waited. */
  private async lockUsers(ids: (string | null | undefined)[]): Promise<Set<string>> {
    const active = new Set<string>();
    for (const id of [...new Set(ids)].filter((id) => typeof id === 'string').sort())
      if (await this.users.withLocked(id, ({ status }) => Promise.resolve(status !== 'DELETED')))
        active.add(id);
    return active;
  }
}

function statusOf({ standing, userId, email, licenseId }: StorePurchase): PurchaseStatus {
  if (userId === null && email === null) return 'ERASED';
  if (standing === 'ENDED' || standing === 'WITHDRAWN') return standing;
  return userId === null && licenseId === null ? 'WAITING' : 'GRANTED';
}
