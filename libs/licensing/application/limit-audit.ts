import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { guestSeatsOf, type Holder, poolLimitsOf } from '../domain/allowance.js';

const BATCH_SIZE = 500;

interface Usage extends Holder {
  id: string;
  /** Of its fullest pool. */
  devices: number;
  sessions: number;
  members: number;
  guests: number;
}

interface Excess {
  check: 'device-limit' | 'session-limit' | 'seat-limit';
  id: string;
  message: string;
}

/** One statement, so that the limits and the counts are of the same moment. */
const USAGE = `
  SELECT l.id, l.owner_type AS "ownerType", l.policy_snapshot AS "policySnapshot", l.seats, l.add_ons AS "addOns",
         used.*, seated.*
  FROM licensing.licenses AS l, LATERAL (
    SELECT coalesce(max(devices), 0)::int AS devices, coalesce(max(sessions), 0)::int AS sessions
    FROM (
      SELECT count(*) FILTER (WHERE status = 'ACTIVE') AS devices, count(*) FILTER (WHERE session_open) AS sessions
      FROM licensing.activations WHERE license_id = l.id
      GROUP BY CASE WHEN l.owner_type = 'ORG' AND l.policy_snapshot ->> 'seating' = 'NAMED' THEN user_id END
    ) AS pools
  ) AS used, LATERAL (
    SELECT count(*) FILTER (WHERE NOT is_guest)::int AS members, count(*) FILTER (WHERE is_guest)::int AS guests
    FROM licensing.seats WHERE license_id = l.id
  ) AS seated
  WHERE $1::uuid IS NULL OR l.id > $1
  ORDER BY l.id
  LIMIT ${BATCH_SIZE}`;

/** Finds licences with more devices, sessions or seats than they allow. */
@Injectable()
export class LimitAudit {
  constructor(private readonly database: Database) {}

  async run(): Promise<{ checked: { licenses: number }; differences: Excess[] }> {
    const differences: Excess[] = [];
    let licenses = 0;
    let batch: Usage[] = [];
    do {
      batch = await this.database.query<Usage>(USAGE, [batch.at(-1)?.id ?? null]);
      licenses += batch.length;
      differences.push(...batch.flatMap(excessesOf));
    } while (batch.length === BATCH_SIZE);
    return { checked: { licenses }, differences };
  }
}

function excessesOf(usage: Usage): Excess[] {
  const { maxActivations, maxConcurrentSessions } = poolLimitsOf(usage);
  const counts = [
    ['device-limit', 'active devices', usage.devices, maxActivations],
    ['session-limit', 'open sessions', usage.sessions, maxConcurrentSessions],
    ['seat-limit', 'seat holders', usage.members, usage.seats],
    ['seat-limit', 'guests', usage.guests, guestSeatsOf(usage)],
  ] as const;
  return counts
    .filter(([, , count, limit]) => count > limit)
    .map(([check, what, count, limit]) => ({
      check,
      id: usage.id,
      message: `The licence has ${count} ${what} and allows ${limit}.`,
    }));
}
