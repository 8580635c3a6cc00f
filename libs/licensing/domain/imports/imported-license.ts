import type { Offer } from '../license-state.js';
import { License } from '../license.js';
import type { UsageCategory } from '../policy.js';
import { termAt, type WrittenTerm } from './term.js';

export interface ImportedRow extends WrittenTerm {
  importId: string;
  line: number;
  seats: number;
  usageCategory: UsageCategory;
}

export function issueImported(row: ImportedRow, offer: Offer, ownerId: string, now: Date): License {
  const { validFrom, validUntil } = termAt(row, offer.policy, now);
  return License.issue(
    {
      ownerType: 'USER',
      ownerId,
      productId: offer.productId,
      planId: offer.planId,
      policy: offer.policy,
      seats: row.seats,
      usageCategory: row.usageCategory,
      validFrom,
      validUntil,
      reason: `Import ${row.importId}, line ${row.line}`,
    },
    now,
  );
}
