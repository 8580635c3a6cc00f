import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { AuditTrail, Clock, Database, DomainEvents, Transactions } from '#platform';
import type { AuditedEvent } from '#platform/domain';
import { LicensesImported } from '../../domain/imports/events.js';
import { Findings } from '../../domain/imports/findings.js';
import { issueImported } from '../../domain/imports/imported-license.js';
import type { License } from '../../domain/license.js';
import { ImportedRowEntity, ImportEntity } from '../../infrastructure/imports/import.entities.js';
import { BrokenFile, Sheet } from '../../infrastructure/imports/sheet.js';
import { type StagedRow, Staging } from '../../infrastructure/imports/staging.js';
import { LicenseEntity } from '../../infrastructure/license.entities.js';
import { ImportPlans } from './import-plans.js';
import type { ImportCounts, ImportOptions, ImportReport, Notes } from './import-report.js';
import { Intake, type Run } from './intake.js';

export const MAX_IMPORT_MEGABYTES = 50;

const LINES_PER_BATCH = 500;
const NOTHING: ImportCounts = {
  imported: 0,
  issued: 0,
  waiting: 0,
  alreadyImported: 0,
  duplicates: 0,
  leftOut: 0,
};

type Outcome = ImportCounts & Pick<ImportReport, 'importId' | 'file'>;

@Injectable()
export class LicenseImports {
  private lastInLine: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly events: DomainEvents,
    private readonly audit: AuditTrail,
    private readonly plans: ImportPlans,
    private readonly intake: Intake,
    private readonly staging: Staging,
    private readonly clock: Clock,
  ) {}

  /** All or nothing. Imports wait for each other here first, so that together they hold one connection of the pool. */
  run(bytes: Buffer, options: ImportOptions): Promise<ImportReport> {
    const report = this.lastInLine.then(() => this.transactions.run(() => this.report(bytes, options)));
    this.lastInLine = report.catch(() => undefined);
    return report;
  }

  private async report(bytes: Buffer, options: ImportOptions): Promise<ImportReport> {
    const { errors, warnings } = { errors: new Findings(), warnings: new Findings() };
    let outcome: Outcome = { ...NOTHING, importId: null, file: null };
    try {
      outcome = await this.import(await Sheet.open(bytes), { ...options, errors, warnings });
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      errors.add(error.line, error.message);
    }
    const { file, ...counts } = outcome;
    return {
      ...{ dryRun: options.dryRun ?? false, ...counts },
      ...{ errors: errors.listed, errorCount: errors.count },
      ...{ warnings: warnings.listed, warningCount: warnings.count, file },
    };
  }

  private async import(sheet: Sheet, options: ImportOptions & Notes): Promise<Outcome> {
    await this.database.takeTime();
    if (!options.dryRun) await this.database.lockName('license-import');
    const run = { ...options, plans: await this.plans.load(), now: this.clock.now() };
    const { file, leftOut, lastLine } = await this.intake.stage(sheet, run);
    const { toIssue, toWait, known, duplicates } = await this.staging.compare();
    await this.noteRepeats(run);
    if (run.errors.count > 0) return { ...NOTHING, importId: null, file };
    if (file.rows === 0) run.warnings.add(file.headerLine, 'There are no rows below the header.');

    const imported = toIssue + toWait;
    const counts = {
      imported,
      issued: toIssue,
      waiting: toWait,
      alreadyImported: known,
      duplicates,
      leftOut,
    };
    if (run.dryRun) return { ...counts, importId: null, file };

    const id = randomUUID();
    await this.database.append(ImportEntity, {
      id,
      lastLine,
      isRechecked: imported === 0,
      createdAt: run.now,
    });
    for (let [line, stored] = [1, 0]; line <= lastLine; line += LINES_PER_BATCH) {
      const rows = await this.staging.unrecorded(line, line + LINES_PER_BATCH - 1);
      if (rows.length === 0) continue;
      await this.store(id, rows, run);
      stored += rows.filter(({ heldId }) => heldId === null).length;
      run.onProgress?.({ stage: 'stored', rows: stored, total: imported });
    }
    await this.audit.record('import.completed', {
      at: run.now,
      targetType: 'import',
      targetId: id,
      after: counts,
    });
    return { ...counts, importId: id, file };
  }

  private async noteRepeats({ errors, warnings }: Notes): Promise<void> {
    const duplicates = await this.staging.duplicates();
    warnings.addFirstOf(
      duplicates[0]?.total ?? 0,
      duplicates.map(({ line, sameAs }) => ({
        line,
        message: `The same as line ${sameAs}, so it adds no licence. For more devices, use a seats column.`,
      })),
    );
    const clashes = await this.staging.clashes();
    errors.addFirstOf(
      clashes[0]?.total ?? 0,
      clashes.map(({ line, rowId, licenseId }) => ({
        line,
        message:
          'An earlier import gave this address this plan for some of the same time, with other details. ' +
          `To replace that, first ${licenseId ? `revoke the licence ${licenseId}` : `delete the waiting row ${rowId}`}. ` +
          'For a second licence, keep the earlier row in the file too.',
      })),
    );
  }

  private async store(importId: string, rows: StagedRow[], { plans, now }: Run): Promise<void> {
    const licenses: License[] = [];
    const records = rows.map((row) => {
      const record = recordOf(row, importId, now);
      const plan = plans.withId(row.planId);
      if (row.heldId !== null) return record;
      if (row.ownerId === null) return Object.assign(record, { email: row.email, policy: plan.policy });
      const license = issueImported(record, plan, row.ownerId, now);
      licenses.push(license);
      return Object.assign(record, { licenseId: license.state.id });
    });

    const states = licenses.map(({ state }) => state);
    await this.database.appendAll(LicenseEntity, states);
    await this.database.appendAll(ImportedRowEntity, records);
    await this.audit.recordAll(licenses.flatMap((license) => license.pullEvents() as AuditedEvent[]));
    if (states.length > 0) await this.events.dispatch(new LicensesImported(states, now));
  }
}

function recordOf(row: StagedRow, importId: string, createdAt: Date): ImportedRowEntity {
  return {
    id: randomUUID(),
    fingerprint: row.fingerprint,
    importId,
    line: row.line,
    emailDigest: row.emailDigest,
    email: null,
    licenseId: row.heldId,
    planId: row.planId,
    policy: null,
    validFrom: row.validFrom,
    // With a start, the end is settled. Without one, a plan's duration counts from the day of the claim.
    validUntil: row.validFrom ? row.endsAt : row.validUntil,
    isEndless: row.isEndless,
    seats: row.seats,
    usageCategory: row.usageCategory,
    createdAt,
  };
}
