import { Injectable } from '@nestjs/common';
import type { Currency } from '#platform/domain';
import type { LicenseState, Scope } from '../../domain/license-state.js';
import type { Period } from '../../domain/usage/windows.js';

export interface Suggestion {
  planId: string;
  planCode: string;
  planName: string;
  priceId: string;
  quantity: number;
  amount: number;
  currency: Currency;
  interval: { unit: string; count: number } | null;
}

export interface Alternative {
  scope: Scope;
  /** It would be another licence, with counts of its own. */
  isSeparate: boolean;
  suggestion: Suggestion;
}

/** What quotas need to know from whoever sells licences. */
export interface Seller {
  /** Null for a licence that is not billed by period. */
  periodOf(license: LicenseState, now: Date): Promise<Period | null>;
  /** When the time of its present purchase began. Null if it was not bought. */
  boughtFrom(license: LicenseState, now: Date): Promise<Date | null>;
  /** What its owner could have instead, cheapest first. */
  alternativesTo(license: LicenseState): Promise<Alternative[]>;
}

@Injectable()
export class SellerHook {
  seller?: Seller;
}
