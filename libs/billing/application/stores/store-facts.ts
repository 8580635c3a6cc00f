import { Injectable } from '@nestjs/common';
import { Products, Services } from '#licensing';
import { Database, SecretBox, Transactions } from '#platform';
import { plus } from '#platform/domain';
import { type Fact, type Notice, SetAside, type Store } from '../../domain/stores/notice.js';
import { outcomesOf } from '../../domain/stores/outcome.js';
import { history } from '../../domain/stores/payments.js';
import { StoreFactEntity } from '../../infrastructure/stores/store.entities.js';
import { StorePurchases } from './store-purchases.js';

export interface Recorded {
  subject: string;
  isNews: boolean;
}

/** Adds a notice to what is known, and brings the purchases that it concerns up to date. */
@Injectable()
export class StoreFacts {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly purchases: StorePurchases,
    private readonly products: Products,
    private readonly services: Services,
    private readonly secrets: SecretBox,
  ) {}

  record(store: Store, notice: Notice): Promise<Recorded> {
    return this.transactions.run(async () => {
      const subject = await this.lockSubject(store, notice);
      const known = await this.database.table(StoreFactEntity).findBy({ subject });
      const added: StoreFactEntity[] = [];
      for (const fact of notice.facts.filter(({ key }) => !known.some((other) => other.key === key))) {
        const row: StoreFactEntity = { ...afterItsPeers(fact, known), subject, productId: null, email: null };
        if (fact.kind === 'PAID') {
          // A subscription goes on with its product, even if staff have since unlinked it from the store's.
          row.productId =
            known.find(({ productId }) => productId)?.productId ?? (await this.productOf(notice));
          row.email = notice.email;
        }
        await this.database.append(StoreFactEntity, row);
        added.push(row);
      }
      const facts = [...known, ...added];
      if (added.length > 0) await this.purchases.settle(store, subject, outcomesOf(facts));
      return { subject, isNews: history(facts).some((fact) => added.includes(fact)) };
    });
  }

  /** For the sales list, which also has the seller's other products. It locks nothing. */
  async wouldMatter({ facts, product }: Notice): Promise<boolean> {
    const known = await this.database.table(StoreFactEntity).findBy({ paymentId: facts[0]?.paymentId ?? '' });
    if (known.length > 0) return facts.some(({ key }) => !known.some((other) => other.key === key));
    if (!product || 'code' in product) return false;
    return (await this.products.soldAtGumroadAs(product.gumroadProductId)).length > 0;
  }

  /** A payment stays with the subject that it was first heard of under, so that its refund always meets it. */
  private async lockSubject(store: Store, notice: Notice): Promise<string> {
    const paymentId = notice.facts[0]?.paymentId;
    if (paymentId) await this.database.lockName(`store payment ${paymentId}`);
    const earlier = paymentId ? await this.database.table(StoreFactEntity).findOneBy({ paymentId }) : null;
    const subject =
      earlier?.subject ??
      notice.subject ??
      // A digest, since it outlives the erasure of the address.
      `${store.toLowerCase()} buyer ${this.secrets.digest(`${await this.productOf(notice)} ${String(notice.email)}`)}`;
    await this.database.lockName(`store subject ${subject}`);
    return subject;
  }

  private async productOf({ product }: Notice): Promise<string> {
    if (!product) throw new Error('A payment must name its product');
    if ('code' in product) {
      const service = await this.services.find(product.code);
      if (service) return service.id;
      throw new SetAside('FAILED', 'UNKNOWN_PRODUCT', `No product has the code ${product.code}.`);
    }
    const id = product.gumroadProductId;
    const [only, rival] = await this.products.soldAtGumroadAs(id);
    if (!only) throw new SetAside('FAILED', 'UNKNOWN_PRODUCT', `No product has the gumroadProductId ${id}.`);
    if (!rival) return only.id;
    const message = `Both ${only.code} and ${rival.code} have the gumroadProductId ${id}.`;
    throw new SetAside('FAILED', 'AMBIGUOUS_PRODUCT', message);
  }
}

/** Arrival is the only order that undated facts have, so it must survive a tie on the clock. */
function afterItsPeers(fact: Fact, known: Fact[]): Fact {
  const isTie = fact.evidence === 'UNDATED' && known.some(({ at }) => at.getTime() === fact.at.getTime());
  return isTie ? afterItsPeers({ ...fact, at: plus(fact.at, { milliseconds: 1 }) }, known) : fact;
}
