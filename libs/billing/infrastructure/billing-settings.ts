import { z } from 'zod';
import { integerSetting, isEmailAddress, textSetting } from '#platform';
import type { Currency } from '#platform/domain';
import type { Seller } from '../domain/invoices/invoice.js';

export abstract class BillingSettings {
  /** The tax that prices include, in percent. */
  abstract readonly vatRates: Record<Currency, number>;
  abstract readonly seller: Seller;
}

const vatRate = integerSetting(0, 100);

const sellerDetail = textSetting('must be one line of at most 200 characters', (text) =>
  /^\P{Cc}{1,200}$/u.test(text),
).optional();

export const billingSettings: z.ZodType<BillingSettings> = z
  .object({
    BULC_VAT_PERCENT_KRW: vatRate.default(10),
    BULC_VAT_PERCENT_USD: vatRate.default(0),
    BULC_VAT_PERCENT_JPY: vatRate.default(0),
    BULC_SELLER_NAME: sellerDetail,
    BULC_SELLER_BUSINESS_NUMBER: sellerDetail,
    BULC_SELLER_ADDRESS: sellerDetail,
    BULC_SELLER_EMAIL: textSetting('must be an e-mail address', isEmailAddress).optional(),
  })
  .transform((given) => ({
    vatRates: {
      KRW: given.BULC_VAT_PERCENT_KRW,
      USD: given.BULC_VAT_PERCENT_USD,
      JPY: given.BULC_VAT_PERCENT_JPY,
    },
    seller: {
      name: given.BULC_SELLER_NAME ?? null,
      businessNumber: given.BULC_SELLER_BUSINESS_NUMBER ?? null,
      address: given.BULC_SELLER_ADDRESS ?? null,
      email: given.BULC_SELLER_EMAIL ?? null,
    },
  }));
