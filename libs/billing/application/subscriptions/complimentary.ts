import { Injectable } from '@nestjs/common';
import { OwnerDirectory } from '#identity';
import { Idempotency } from '#platform';
import { InvalidInput, type Owner } from '#platform/domain';
import type { MakeupWish } from '../../domain/makeup.js';
import { saleDraft } from '../../domain/orders/new-order.js';
import { Buyers } from '../buyers.js';
import { Catalog } from '../catalog.js';
import { Deals } from '../orders/deals.js';
import { Holdings } from '../orders/holdings.js';
import { Ordering } from '../orders/ordering.js';

export interface Gift extends Owner, MakeupWish {
  priceId: string;
  /** One interval of the price, if not given. */
  days?: number;
  additional?: boolean;
  reason: string;
}

/** A subscription that staff give. It is an order of nothing, and ends unless its owner renews it. */
@Injectable()
export class Complimentary {
  constructor(
    private readonly idempotency: Idempotency,
    private readonly catalog: Catalog,
    private readonly deals: Deals,
    private readonly holdings: Holdings,
    private readonly ordering: Ordering,
    private readonly buyers: Buyers,
    private readonly owners: OwnerDirectory,
  ) {}

  /** Answers the order's id. */
  grant(request: Gift, key: string | undefined): Promise<string> {
    const { ownerId, priceId, days = null, additional = false, reason } = request;
    return this.idempotency.once({ scope: `complimentary ${ownerId}`, key, request }, async () => {
      await this.owners.assertExists(request);
      const item = await this.deals.compose(await this.catalog.item(priceId, ownerId), request);
      if (!item.interval)
        throw InvalidInput.of('priceId', 'is a single purchase. Issue its plan with POST /admin/licenses');
      const buyer = await this.buyers.buyer(request);
      const draft = { ...saleDraft('COMPLIMENTARY', buyer, item), additional, freeDays: days, lines: [] };
      const { objection } = await this.holdings.place(draft);
      if (objection) throw objection;
      return this.ordering.place(await this.ordering.terms(draft, {}, 'WINDOW'), reason);
    });
  }
}
