import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Users } from '#identity';
import { type Plan, type Policy, type Product, termsOf } from '#licensing';
import { CURRENCIES, type Currency, type Language, translated } from '#platform/domain';
import { type YearlySaving, yearlySavingOf } from '../../domain/yearly-saving.js';
import { type AddOnOffer, AddOns } from '../add-ons.js';
import { Catalog, type CatalogProduct } from '../catalog.js';
import type { Price } from '../prices.js';

export interface Visitor {
  currency?: Currency;
  country?: string;
  /** Null for the plain fields. */
  language: Language | null;
}

export interface ShownProduct extends Product {
  currency: Currency | null;
  trial: Policy | null;
  organizationTrial: { seats: number; policy: Policy } | null;
  plans: (Plan & { policy: Policy; priceIds: string[] })[];
  prices: (Price & { policy: Policy; yearlySaving: YearlySaving | null })[];
  addOns: AddOnOffer[];
}

/** For a country that Identity does not list. */
const FOREIGN_CURRENCY = 'USD';

/** The catalogue in a visitor's currency and language. Each table is read once, however much it holds. */
@Injectable()
export class PricingPage {
  constructor(
    private readonly catalog: Catalog,
    private readonly addOns: AddOns,
    private readonly users: Users,
  ) {}

  async show({ currency, country, language }: Visitor): Promise<ShownProduct[]> {
    const local = currency === undefined && country !== undefined ? await this.currencyOf(country) : null;
    const addOns = await this.addOns.onSale();
    return (await this.catalog.list(currency)).map((product) =>
      shown(product, addOns, currency ?? (local && nearestCurrency(product, local)), language),
    );
  }

  private async currencyOf(country: string): Promise<Currency> {
    return (await this.users.countries()).find(({ code }) => code === country)?.currency ?? FOREIGN_CURRENCY;
  }
}

/** A product that is not sold in the visitor's currency is still worth showing. */
function nearestCurrency({ prices }: CatalogProduct, local: Currency): Currency {
  const isSoldIn = (currency: Currency): boolean => prices.some((price) => price.currency === currency);
  return ([local, FOREIGN_CURRENCY, ...CURRENCIES] as const).find(isSoldIn) ?? local;
}

function shown(
  product: CatalogProduct,
  addOns: AddOnOffer[],
  currency: Currency | null,
  language: Language | null,
): ShownProduct {
  const prices = product.prices.filter((price) => currency === null || price.currency === currency);
  const plans = product.plans.map((plan) => ({
    ...translated(plan, language),
    features: plan.features.map((feature) => translated(feature, language)),
    policy: { ...plan.policy, planName: translated(plan, language).name },
    priceIds: prices.filter(({ licensePlanId }) => licensePlanId === plan.id).map(({ id }) => id),
  }));
  const forOrganizations = plans.find(({ organizationTrialSeats }) => organizationTrialSeats !== null);
  return {
    ...translated(product, language),
    currency,
    trial: plans.find(({ isSignupTrial }) => isSignupTrial)?.policy ?? null,
    organizationTrial: forOrganizations
      ? { seats: forOrganizations.organizationTrialSeats ?? 1, policy: forOrganizations.policy }
      : null,
    plans: plans.filter((plan) => plan.priceIds.length > 0 || plan.isFreePlan || plan.isContactSales),
    prices: prices.map((price) => ({
      ...translated(price, language),
      policy: plans.find(({ id }) => id === price.licensePlanId)?.policy ?? price.policy,
      yearlySaving: yearlySavingOf(price, alternativesTo(price, product)),
    })),
    addOns: addOns
      .filter(({ productId }) => productId === product.id)
      .map((addOn) => ({
        ...translated(addOn, language),
        rates: addOn.rates.filter((rate) => prices.some((price) => price.currency === rate.currency)),
      }))
      .filter(({ rates }) => rates.length > 0),
  };
}

/** A vendor may sell the month and the year as one plan, or as two of a tier that differ only in length. */
function alternativesTo(price: Price, { plans, prices }: CatalogProduct): Price[] {
  const essence = (plan: Plan): object => ({ ...termsOf(plan), durationDays: 0, tier: plan.tier });
  const own = plans.find(({ id }) => id === price.licensePlanId);
  const alike = plans
    .filter((plan) => own && isDeepStrictEqual(essence(plan), essence(own)))
    .map(({ id }) => id);
  return prices.filter((other) => other.currency === price.currency && alike.includes(other.licensePlanId));
}
