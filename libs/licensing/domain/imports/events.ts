import { DomainEvent } from '#platform/domain';
import type { LicenseState } from '../license-state.js';

/** One batch of an import. It stands in for their `LicenseIssued` events, so that a move mails nobody. */
export class LicensesImported extends DomainEvent {
  readonly name = 'license.imported';

  constructor(
    readonly licenses: readonly Readonly<LicenseState>[],
    readonly at: Date,
  ) {
    super();
  }
}
