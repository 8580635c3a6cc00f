import { Injectable } from '@nestjs/common';
import { VerifiedAddresses } from '#identity';
import {
  AuditTrail,
  Clock,
  containing,
  Database,
  given,
  mapPage,
  type Page,
  type PageRequest,
  paginate,
  Transactions,
} from '#platform';
import { NotFound } from '#platform/domain';
import { issueImported } from '../../domain/imports/imported-license.js';
import type { Policy } from '../../domain/policy.js';
import { ImportedRowEntity } from '../../infrastructure/imports/import.entities.js';
import { LicenseRepository } from '../../infrastructure/license.repository.js';
import { Plans } from '../plans.js';

export interface WaitingSearch extends PageRequest {
  email?: string;
  q?: string;
  planId?: string;
  importId?: string;
}

export type WaitingLicense = ImportedRowEntity & { email: string; policy: Policy };

const CLAIMS_LOCK = 'import-claims';

/** Imported rows whose address has no account yet. */
@Injectable()
export class WaitingLicenses {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly audit: AuditTrail,
    private readonly licenses: LicenseRepository,
    private readonly plans: Plans,
    private readonly clock: Clock,
    addresses: VerifiedAddresses,
  ) {
    addresses.onVerified(async (user) => {
      await database.shareName(CLAIMS_LOCK);
      await this.claim(user);
    });
  }

  /** Issues what waits for the address, even if its plan has been withdrawn since. Needs a transaction. */
  async claim({ id: ownerId, email }: { id: string; email: string }): Promise<void> {
    const rows = await this.database.lock(ImportedRowEntity, { where: { email }, order: { id: 'ASC' } });
    for (const row of rows) {
      const { planId, policy } = row as WaitingLicense;
      const { productId } = await this.plans.getEvenIfRetired(planId);
      const license = issueImported(row, { productId, planId, policy }, ownerId, this.clock.now());
      await this.licenses.save(license);
      Object.assign(row, { licenseId: license.state.id, email: null, policy: null });
      await this.database.store(ImportedRowEntity, row);
    }
  }

  /** Resolves once each sign-up that has already looked for its rows has ended. Call it outside a transaction. */
  outwaitClaims(): Promise<void> {
    return this.transactions.run(() => this.database.lockName(CLAIMS_LOCK));
  }

  async search({ q, email, planId, importId, ...page }: WaitingSearch): Promise<Page<WaitingLicense>> {
    const query = this.database.table(ImportedRowEntity).createQueryBuilder('waiting');
    query.where(given({ email, planId, importId })).andWhere('waiting.email IS NOT NULL');
    if (q !== undefined) query.andWhere('waiting.email ILIKE :part', { part: containing(q) });
    return mapPage(await paginate(query, page), (row) => row as WaitingLicense);
  }

  /** The audit entry leaves the address out: with no account, nothing would ever erase it. */
  delete(id: string): Promise<void> {
    return this.transactions.run(async () => {
      const [row] = await this.database.lock(ImportedRowEntity, { where: { id } });
      if (!row || row.licenseId !== null)
        throw new NotFound('WAITING_LICENSE_NOT_FOUND', `No waiting licence has the id ${id}.`);
      await this.database.table(ImportedRowEntity).delete({ id });
      const { importId, line, planId, validFrom, validUntil, seats } = row;
      await this.audit.record('waiting-license.deleted', {
        ...{ at: this.clock.now(), targetType: 'waiting-license', targetId: id },
        before: { importId, line, planId, validFrom, validUntil, seats },
      });
    });
  }
}
