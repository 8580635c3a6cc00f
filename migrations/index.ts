import { Billing1797724803000 } from './1797724803000-billing.js';
import { Credit1797724805000 } from './1797724805000-credit.js';
import { Identity1797724801000 } from './1797724801000-identity.js';
import { Invoices1797724804000 } from './1797724804000-invoices.js';
import { BankTransfers1797724807000 } from './1797724807000-bank-transfers.js';
import { Promotions1797724806000 } from './1797724806000-promotions.js';
import { Licensing1797724802000 } from './1797724802000-licensing.js';
import { Platform1797724800000 } from './1797724800000-platform.js';
import { Standings1797724808000 } from './1797724808000-standings.js';
import { Usage1797724810000 } from './1797724810000-usage.js';
import { Notices1797751800000 } from './1797751800000-notices.js';
import { Webhooks1797751801000 } from './1797751801000-webhooks.js';
import { Stores1797751802000 } from './1797751802000-stores.js';
import { Partners1797751803000 } from './1797751803000-partners.js';
import { Imports1797751804000 } from './1797751804000-imports.js';
import { Operations1797831000000 } from './1797831000000-operations.js';

/** A released migration is never edited: a change is a new one at the end of this list. */
export const migrations = [
  Platform1797724800000,
  Identity1797724801000,
  Licensing1797724802000,
  Billing1797724803000,
  Invoices1797724804000,
  Credit1797724805000,
  Promotions1797724806000,
  BankTransfers1797724807000,
  Standings1797724808000,
  Usage1797724810000,
  Notices1797751800000,
  Webhooks1797751801000,
  Stores1797751802000,
  Partners1797751803000,
  Imports1797751804000,
  Operations1797831000000,
];
