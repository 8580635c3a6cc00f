import { Injectable } from '@nestjs/common';
import { VerifiedAddresses } from '#identity';
import { Database, isUuid, PlatformSettings, SecretBox, sha256 } from '#platform';
import { Unreadable } from '../../domain/imports/cells.js';
import { type Column, type Layout, layoutOf } from '../../domain/imports/columns.js';
import { BrokenFile, type Sheet, type SheetRow } from '../../infrastructure/imports/sheet.js';
import { type OwnRow, type StagedRow, Staging } from '../../infrastructure/imports/staging.js';
import type { PlanCodes } from './import-plans.js';
import type { FileReading, ImportOptions, Notes } from './import-report.js';
import { type ImportRow, type Reading, RowReader } from './row-reader.js';
import { SheetChecks } from './sheet-checks.js';

const ROWS_PREVIEWED = 10;

export interface Run extends ImportOptions, Notes {
  plans: PlanCodes;
  now: Date;
}

export interface Staged {
  file: FileReading;
  leftOut: number;
  lastLine: number;
}

interface Existing {
  id: string;
  planId: string;
  seats: number;
  validUntil: Date | null;
}

/** The first half of an import: reads every row, notes what is wrong, and stages the rest. */
@Injectable()
export class Intake {
  constructor(
    private readonly database: Database,
    private readonly staging: Staging,
    private readonly addresses: VerifiedAddresses,
    private readonly secrets: SecretBox,
    private readonly settings: PlatformSettings,
  ) {}

  async stage(sheet: Sheet, run: Run): Promise<Staged> {
    const layout = layoutOfSheet(sheet);
    const { timeZone } = this.settings;
    const reader = new RowReader(layout, run.plans, { timeZone, dateOrder: run.dateOrder }, run.now);
    const checks = new SheetChecks(sheet, layout, run.plans, run);
    const staged = { file: describe(sheet, layout, timeZone), leftOut: 0, lastLine: sheet.header.line };
    checks.checkHeader();
    await this.staging.open();
    try {
      for await (const batch of sheet.batches()) {
        const rows = batch.filter((row) => checks.admit(row));
        if (rows.length === 0) continue;
        await this.stageBatch(rows, reader, run, staged);
        run.onProgress?.({ stage: 'read', rows: staged.file.rows });
      }
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      run.errors.add(error.line, error.message);
    }
    run.onProgress?.({ stage: 'read', rows: staged.file.rows, total: staged.file.rows });
    return staged;
  }

  private async stageBatch(rows: SheetRow[], reader: RowReader, run: Run, staged: Staged): Promise<void> {
    const idOf = (cells: string[]): string => reader.cell(cells, 'licenseId').toLowerCase();
    const existing = await this.licensesWithIds(rows.map(({ cells }) => idOf(cells)).filter(isUuid));
    const [own, read]: [OwnRow[], [number, ImportRow][]] = [[], []];
    for (const { line, cells } of rows) {
      const [reading, license] = [reader.read(cells), existing.get(idOf(cells))];
      if (license) {
        own.push({ line, fingerprint: license.id, heldId: license.id, isKnown: true });
        if (differs(reading, license))
          run.warnings.add(
            line,
            'This licence exists with another plan, end or seats. An import changes none.',
          );
      } else if ('error' in reading) run.errors.add(line, reading.error);
      else if ('row' in reading) read.push([line, reading.row]);
      else {
        staged.leftOut++;
        run.warnings.add(line, `Left out: ${reading.leftOut}.`);
      }
      staged.lastLine = line;
    }

    const { file } = staged;
    file.rows += rows.length;
    for (const [line, { email, plan, term, seats }] of read.slice(0, ROWS_PREVIEWED - file.firstRows.length))
      file.firstRows.push({ line, email, planCode: plan.policy.planCode, ...term, seats });
    const owners = await this.addresses.idsOf(read.map(([, { email }]) => email));
    await this.staging.add([...own, ...read.map(([line, row]) => this.toStage(line, row, owners))]);
  }

  private toStage(line: number, row: ImportRow, owners: Map<string, string>): StagedRow {
    const { email, plan, written, term, seats, usageCategory, licenseId } = row;
    const emailDigest = this.secrets.digest(`import ${email}`);
    // Stored for good, so its parts never change. Empty dates count as empty, not as what they come to today.
    const dates = [written.validFrom?.getTime(), written.isEndless || written.validUntil?.getTime()];
    return {
      line,
      email,
      emailDigest,
      seats,
      usageCategory,
      validFrom: written.validFrom,
      validUntil: written.validUntil,
      isEndless: written.isEndless,
      fingerprint: sha256(JSON.stringify([emailDigest, plan.planId, ...dates, seats, licenseId])),
      ownerId: owners.get(email) ?? null,
      planId: plan.planId,
      startsAt: term.validFrom,
      endsAt: term.validUntil,
      isNamed: licenseId !== '',
      heldId: null,
    };
  }

  private async licensesWithIds(ids: string[]): Promise<Map<string, Existing>> {
    if (ids.length === 0) return new Map();
    const licenses = await this.database.query<Existing>(
      `SELECT id, plan_id AS "planId", seats, valid_until AS "validUntil" FROM licensing.licenses WHERE id = ANY($1)`,
      [ids],
    );
    return new Map(licenses.map((license) => [license.id, license]));
  }
}

function layoutOfSheet({ header }: Sheet): Layout {
  try {
    return layoutOf(header.cells);
  } catch (error) {
    throw error instanceof Unreadable ? new BrokenFile(header.line, error.message) : error;
  }
}

function describe({ encoding, delimiter, header }: Sheet, layout: Layout, timeZone: string): FileReading {
  const columns = header.cells.map((heading, index) => ({
    heading,
    readAs: (Object.keys(layout) as Column[]).find((column) => layout[column] === index) ?? null,
  }));
  return { encoding, delimiter, headerLine: header.line, timeZone, columns, rows: 0, firstRows: [] };
}

function differs(reading: Reading, license: Existing): boolean {
  if (!('row' in reading)) return false;
  const { plan, seats, term } = reading.row;
  const minuteOf = (end: Date | null): string | undefined => end?.toISOString().slice(0, 16);
  return (
    plan.planId !== license.planId ||
    seats !== license.seats ||
    minuteOf(term.validUntil) !== minuteOf(license.validUntil)
  );
}
