import { Billing1797724803000 } from './1797724803000-billing.js';
import { Identity1797724801000 } from './1797724801000-identity.js';
import { Invoices1797724804000 } from './1797724804000-invoices.js';
import { Licensing1797724802000 } from './1797724802000-licensing.js';
import { Platform1797724800000 } from './1797724800000-platform.js';

/** A released migration is never edited: a change is a new one at the end of this list. */
export const migrations = [
  Platform1797724800000,
  Identity1797724801000,
  Licensing1797724802000,
  Billing1797724803000,
  Invoices1797724804000,
];
