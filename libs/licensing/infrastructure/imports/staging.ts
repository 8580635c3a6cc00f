import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { MAX_FINDINGS } from '../../domain/imports/findings.js';
import type { WrittenTerm } from '../../domain/imports/term.js';
import type { UsageCategory } from '../../domain/policy.js';

export interface StagedRow extends WrittenTerm {
  line: number;
  fingerprint: string;
  email: string;
  emailDigest: string;
  ownerId: string | null;
  planId: string;
  seats: number;
  usageCategory: UsageCategory;
  /** Its term, were it issued now. */
  startsAt: Date;
  endsAt: Date | null;
  /** It has a `licenseId`, so it is not the same as a licence that only looks like it. */
  isNamed: boolean;
  /** The licence that it stands for, if that exists. */
  heldId: string | null;
}

/** A row that names a licence of this server. */
export type OwnRow = Pick<StagedRow, 'line' | 'fingerprint' | 'heldId'> & { isKnown: true };

export interface Tally {
  toIssue: number;
  toWait: number;
  known: number;
  duplicates: number;
}

/** One of the first few rows of a kind, with how many there are. */
interface Sample {
  line: number;
  total: number;
}

const FIELDS = `line integer, fingerprint text, email text, "emailDigest" text, "ownerId" uuid, "planId" uuid,
  seats integer, "usageCategory" text, "validFrom" timestamptz, "validUntil" timestamptz, "isEndless" boolean,
  "startsAt" timestamptz, "endsAt" timestamptz, "isNamed" boolean, "heldId" uuid, "isKnown" boolean, "sameAs" integer`;

const IS_NEW = `s."sameAs" IS NULL AND s."isKnown" IS NULL AND s."heldId" IS NULL`;

/** Dates are compared by the minute, since Excel drops the seconds when it saves an export again. */
const COMPARE = `
  ANALYZE staged_rows;

  UPDATE staged_rows AS s SET "sameAs" = first.line
  FROM (SELECT fingerprint, min(line) AS line FROM staged_rows GROUP BY 1 HAVING count(*) > 1) AS first
  WHERE s.fingerprint = first.fingerprint AND s.line > first.line;

  UPDATE staged_rows AS s SET "isKnown" = true, "heldId" = r.license_id
  FROM licensing.imported_rows AS r WHERE r.fingerprint = s.fingerprint;

  UPDATE staged_rows AS s SET "heldId" = l.id FROM licensing.licenses AS l
  WHERE ${IS_NEW} AND NOT s."isNamed" AND l.owner_id = s."ownerId" AND l.plan_id = s."planId" AND l.seats = s.seats
    AND date_trunc('minute', l.valid_from) = date_trunc('minute', s."validFrom")
    AND date_trunc('minute', l.valid_until) IS NOT DISTINCT FROM date_trunc('minute', s."endsAt");

  ANALYZE staged_rows`;

/** Earlier rows that this file does not repeat, and the new rows that would double them. */
const CLASHES = `
  WITH earlier AS MATERIALIZED (
    SELECT r.id, r.license_id, r.email_digest, r.plan_id, l.owner_id,
      CASE WHEN l.id IS NULL THEN tstzrange(r.valid_from, r.valid_until)
        ELSE tstzrange(l.valid_from, l.valid_until) END AS term
    FROM licensing.imported_rows AS r LEFT JOIN licensing.licenses AS l ON l.id = r.license_id
    WHERE l.status IS DISTINCT FROM 'REVOKED'
      AND NOT EXISTS (SELECT FROM staged_rows WHERE fingerprint = r.fingerprint)
      AND NOT EXISTS (SELECT FROM staged_rows WHERE "heldId" = r.license_id)
  ), pairs AS (
    ${['e.email_digest = s."emailDigest"', 'e.owner_id = s."ownerId"']
      .map(
        (samePerson) => `SELECT s.line, e.id, e.license_id FROM staged_rows AS s JOIN earlier AS e
          ON ${samePerson} AND e.plan_id = s."planId" AND e.term && tstzrange(s."startsAt", s."endsAt")
          WHERE ${IS_NEW}`,
      )
      .join(' UNION ALL ')}
  )
  SELECT *, count(*) OVER () AS total
  FROM (SELECT DISTINCT ON (line) line, id AS "rowId", license_id AS "licenseId" FROM pairs) AS clashes
  ORDER BY line LIMIT ${MAX_FINDINGS}`;

const TALLY = `
  SELECT count(*) FILTER (WHERE ${IS_NEW} AND s."ownerId" IS NOT NULL) AS "toIssue",
    count(*) FILTER (WHERE ${IS_NEW} AND s."ownerId" IS NULL) AS "toWait",
    count(*) FILTER (WHERE s."sameAs" IS NULL AND NOT (${IS_NEW})) AS known,
    count(s."sameAs") AS duplicates
  FROM staged_rows AS s`;

/**
 * A file's rows in a table that lasts as long as the transaction. There they are compared with each other and
 * with earlier imports, so that the server never holds them all.
 */
@Injectable()
export class Staging {
  constructor(private readonly database: Database) {}

  async open(): Promise<void> {
    await this.database.query(`CREATE TEMP TABLE staged_rows (${FIELDS}, PRIMARY KEY (line)) ON COMMIT DROP`);
    // A foreign key's check that was planned for a small table would scan it for every row as it grows.
    await this.database.query('DISCARD PLANS');
  }

  async add(rows: (StagedRow | OwnRow)[]): Promise<void> {
    await this.database.query(
      `INSERT INTO staged_rows SELECT * FROM json_to_recordset($1) AS t (${FIELDS})`,
      [JSON.stringify(rows)],
    );
  }

  /** Call it once all rows are added, and before the methods below. */
  async compare(): Promise<Tally> {
    await this.database.query(COMPARE);
    const [tally] = await this.database.query<Tally>(TALLY);
    return tally as Tally;
  }

  duplicates(): Promise<(Sample & { sameAs: number })[]> {
    return this.database.query(
      `SELECT line, "sameAs", count(*) OVER () AS total FROM staged_rows WHERE "sameAs" IS NOT NULL
       ORDER BY line LIMIT ${MAX_FINDINGS}`,
    );
  }

  clashes(): Promise<(Sample & { rowId: string; licenseId: string | null })[]> {
    return this.database.query(CLASHES);
  }

  /** The rows on these lines that no import has recorded yet. */
  unrecorded(firstLine: number, lastLine: number): Promise<StagedRow[]> {
    return this.database.query(
      `SELECT * FROM staged_rows WHERE line BETWEEN $1 AND $2 AND "sameAs" IS NULL AND "isKnown" IS NULL
       ORDER BY line`,
      [firstLine, lastLine],
    );
  }
}
