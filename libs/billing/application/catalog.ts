import { Injectable } from '@nestjs/common';
import { type Offer, Offers, type Plan, Plans, type Policy, type Product, Products } from '#licensing';
import { Conflict, type Currency, truncate } from '#platform/domain';
import { amountOf, bandsOf, fitted } from '../domain/makeup.js';
import type { Item } from '../domain/orders/new-order.js';
import { TossGateway } from '../infrastructure/toss/toss-gateway.js';
import { type Price, Prices } from './prices.js';

export interface CatalogProduct extends Product {
  /** In tier order, those without a price too. */
  plans: (Plan & { policy: Policy })[];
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
    private readonly offers: Offers,
    private readonly products: Products,
    private readonly gateway: TossGateway,
  ) {}

  /** What is listed: hidden and deprecated plans are left out. */
  async list(currency: Currency | undefined): Promise<CatalogProduct[]> {
    const prices = (await this.prices.active(currency)).filter((price) => this.canCharge(price));
    return (await this.offers.listed())
      .map(({ product, plans }) => ({
        ...product,
        plans: plans.map(({ plan, offer }) => ({ ...plan, policy: offer.policy })),
        prices: prices.flatMap((price) => {
          const listed = plans.find(({ plan }) => plan.id === price.licensePlanId && !plan.isContactSales);
          return listed ? [{ ...price, policy: listed.offer.policy }] : [];
        }),
      }))
      .filter(
        ({ prices, plans }) =>
          prices.length > 0 || plans.some((plan) => plan.isFreePlan || plan.isContactSales),
      );
  }

  /** A deprecated plan is sold only if `ownerId` has it. */
  async item(priceId: string, ownerId?: string): Promise<PricedItem> {
    const price = await this.prices.get(priceId);
    if (!price.isActive) throw new Conflict('PRICE_NOT_AVAILABLE', 'This price is no longer on sale.');
    if (!this.canCharge(price)) {
      throw new Conflict(
        'PRICE_NOT_AVAILABLE',
        `This server is not set up to take payments in ${price.currency}.`,
      );
    }
    if ((await this.plans.get(price.licensePlanId)).isContactSales)
      throw new Conflict('PRICE_NOT_AVAILABLE', 'This plan is sold only through the sales team.');
    const offer = await this.offers.of(price.licensePlanId, ownerId);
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
