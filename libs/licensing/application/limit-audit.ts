import { Injectable } from '@nestjs/common';
import { Database } from '#platform';

const BATCH_SIZE = 500;

interface Usage {
  id: string;
  devices: number;
  maxDevices: number;
  sessions: number;
  maxSessions: number;
}

interface Excess {
  check: 'device-limit' | 'session-limit';
  id: string;
  message: string;
}

/** One statement, so that the limits and the counts are of the same moment. */
const USAGE = `
  SELECT l.id, used.devices, used.sessions,
         (l.policy_snapshot ->> 'maxActivations')::int AS "maxDevices",
         (l.policy_snapshot ->> 'maxConcurrentSessions')::int AS "maxSessions"
  FROM licensing.licenses AS l, LATERAL (
    SELECT count(*) FILTER (WHERE status = 'ACTIVE')::int AS devices,
           count(*) FILTER (WHERE session_open)::int AS sessions
    FROM licensing.activations WHERE license_id = l.id
  ) AS used
  WHERE $1::uuid IS NULL OR l.id > $1
  ORDER BY l.id
  LIMIT ${BATCH_SIZE}`;

/** Finds licences with more devices or sessions than they allow. */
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

function excessesOf({ id, devices, maxDevices, sessions, maxSessions }: Usage): Excess[] {
  const found: Excess[] = [];
  if (devices > maxDevices) {
    const message = `The licence has ${devices} active devices and allows ${maxDevices}.`;
    found.push({ check: 'device-limit', id, message });
  }
  if (sessions > maxSessions) {
    const message = `The licence has ${sessions} open sessions and allows ${maxSessions}.`;
    found.push({ check: 'session-limit', id, message });
  }
  return found;
}
