import { Injectable } from '@nestjs/common';
import { type Offer, Plans, type Policy, Products } from '#licensing';
import { Conflict, type Currency, truncate } from '#platform/domain';
import { amountOf, bandsOf, fitted } from '../domain/makeup.js';
import type { Item } from '../domain/orders/new-order.js';
import { TossGateway } from '../infrastructure/toss/toss-gateway.js';
import { type Price, Prices } from './prices.js';

export interface CatalogProduct {
  id: string;
  code: string;
  name: string;
  description: string | null;
  trial: Policy | null;
  prices: (Price & { policy: Policy })[];
}

export type PricedItem = Item & Pick<Price, 'trialDays' | 'trialNeedsCard'>;

/** The longest name that the payment window accepts. */
const MAX_ORDER_NAME = 100;

/** What can be bought now: an active price, plan and product, in a currency that we can charge. */
@Injectable()
export class Catalog {
  constructor(
    private readonly prices: Prices,
    private readonly plans: Plans,
    private readonly products: Products,
    private readonly gateway: TossGateway,
  ) {}

  async list(currency: Currency | undefined): Promise<CatalogProduct[]> {
    const prices = (await this.prices.active(currency)).filter((price) => this.canCharge(price));
    const offers = new Map((await this.plans.offers()).map((offer) => [offer.planId, offer]));
    const trials = await this.plans.offers({ isSignupTrial: true });
    return (await this.products.onSale())
      .map((product) => ({
        ...product,
        trial: trials.find(({ productId }) => productId === product.id)?.policy ?? null,
        prices: prices.flatMap((price) => {
          const offer = offers.get(price.licensePlanId);
          return offer?.productId === product.id ? [{ ...price, policy: offer.policy }] : [];
        }),
      }))
      .filter((product) => product.prices.length > 0);
  }

  async item(priceId: string): Promise<PricedItem> {
    const price = await this.prices.get(priceId);
    if (!price.isActive) throw new Conflict('PRICE_NOT_AVAILABLE', 'This price is no longer on sale.');
    if (!this.canCharge(price)) {
      throw new Conflict(
        'PRICE_NOT_AVAILABLE',
        `This server is not set up to take payments in ${price.currency}.`,
      );
    }
    const offer = await this.plans.offer(price.licensePlanId);
    return itemOf(price, offer, await this.products.get(offer.productId));
  }

  /** Cheapest first. */
  async itemsOf(productId: string, currency: Currency): Promise<PricedItem[]> {
    const product = (await this.list(currency)).find(({ id }) => id === productId);
    if (!product) return [];
    return product.prices.map((price) =>
      itemOf(price, { productId, planId: price.licensePlanId, policy: price.policy }, product),
    );
  }

  private canCharge(price: Price): boolean {
    const isFree = bandsOf(price).every(({ unitAmount }) => unitAmount === 0);
    return isFree || this.gateway.currencies.includes(price.currency);
  }
}

/** With the fewest seats that the price sells. */
function itemOf(price: Price, offer: Offer, product: { name: string }): PricedItem {
  const { id: priceId, currency, interval, trialDays, trialNeedsCard } = price;
  const bands = bandsOf(price);
  const makeup = { priceVersion: price.version, bands, quantity: fitted(1, bands), addOns: [] };
  const name = price.name.startsWith(product.name) ? price.name : `${product.name} ${price.name}`;
  const terms = { priceId, amount: amountOf(makeup), makeup, currency, interval, trialDays, trialNeedsCard };
  return { ...offer, ...terms, name: truncate(name, MAX_ORDER_NAME) };
}
