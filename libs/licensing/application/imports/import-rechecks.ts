import { Injectable } from '@nestjs/common';
import { Users, VerifiedAddresses } from '#identity';
import { Clock, Database, Sweeps, Transactions } from '#platform';
import { ImportEntity } from '../../infrastructure/imports/import.entities.js';
import { LicenseRepository } from '../../infrastructure/license.repository.js';
import { WaitingLicenses } from './waiting-licenses.js';

const LINES_PER_BATCH = 1000;

const ROWS = `
  SELECT r.email, r.license_id AS "licenseId",
    (SELECT owner_id FROM licensing.licenses WHERE id = r.license_id) AS "ownerId"
  FROM licensing.imported_rows AS r WHERE r.import_id = $1 AND r.line BETWEEN $2 AND $3`;

type Row =
  { email: string; licenseId: null; ownerId: null } | { email: null; licenseId: string; ownerId: string };

/**
 * An import locks no address, so it and a sign-up or deletion during it cannot see each other. Once it is
 * committed, later sign-ups see its rows, and this finds the earlier ones. Running it twice does no harm.
 */
@Injectable()
export class ImportRechecks {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly waiting: WaitingLicenses,
    private readonly licenses: LicenseRepository,
    private readonly addresses: VerifiedAddresses,
    private readonly users: Users,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'import-recheck', everySeconds: 15, step: () => this.recheck() });
  }

  /** This import, or any that is left. Answers whether there was one to do. */
  async recheck(id?: string): Promise<boolean> {
    const imports = this.database.table(ImportEntity);
    const due = await imports.findOneBy({ isRechecked: false, ...(id !== undefined && { id }) });
    if (!due) return false;
    await this.waiting.outwaitClaims();
    for (let line = 1; line <= due.lastLine; line += LINES_PER_BATCH) {
      const rows = await this.database.query<Row>(ROWS, [due.id, line, line + LINES_PER_BATCH - 1]);
      await this.serveNewcomers(rows.flatMap(({ email }) => email ?? []));
      await this.revokeFromDeleted(rows.filter((row) => row.email === null));
    }
    await imports.update({ id: due.id }, { isRechecked: true });
    return true;
  }

  private async serveNewcomers(emails: string[]): Promise<void> {
    for (const [email, userId] of await this.addresses.idsOf(emails)) {
      await this.users.withLocked(userId, async (user) => {
        if (user.email === email) await this.waiting.claim(user);
      });
    }
  }

  private async revokeFromDeleted(rows: { licenseId: string; ownerId: string }[]): Promise<void> {
    const owners = await this.users.getMany([...new Set(rows.map(({ ownerId }) => ownerId))]);
    const deleted = new Set(owners.filter(({ status }) => status === 'DELETED').map(({ id }) => id));
    for (const { licenseId } of rows.filter(({ ownerId }) => deleted.has(ownerId))) {
      await this.transactions.run(async () => {
        const license = await this.licenses.lock(licenseId);
        if (license.state.status === 'REVOKED' || !deleted.has(license.state.ownerId)) return;
        license.revoke('Account deleted', this.clock.now());
        await this.licenses.save(license);
      });
    }
  }
}
