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
  suggestion: Suggestion;
}

/** What quotas need to know from whoever sells licences. */
export interface Seller {
  /** Null for a licence that is not billed by period. */
  periodOf(license: LicenseState, now: Date): Promise<Period | null>;
  /** What its owner could have instead, cheapest first. */
  alternativesTo(license: LicenseState): Promise<Alternative[]>;
}

@Injectable()
export class SellerHook {
  seller?: Seller;
}
