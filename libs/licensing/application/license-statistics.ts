import { Injectable } from '@nestjs/common';
import { Clock, Database } from '#platform';
import { staleBy } from '../domain/activation.js';
import { isUsable, LICENSE_STATUSES, type LicenseStatus } from '../domain/status.js';
import { statusSql } from '../infrastructure/status-sql.js';

export interface Statistics {
  byStatus: { status: LicenseStatus; count: number }[];
  openSessions: number;
  activeDevices: number;
}

interface Tally {
  status: LicenseStatus;
  licenses: number;
  devices: number;
  sessions: number;
}

const TALLIES = `
  SELECT ${statusSql('l', '$1')} AS status, count(*)::integer AS licenses,
         coalesce(sum(a.devices), 0)::integer AS devices, coalesce(sum(a.sessions), 0)::integer AS sessions
  FROM licensing.licenses AS l
  LEFT JOIN (
    SELECT license_id, count(*) AS devices, count(*) FILTER (WHERE session_open AND last_seen_at > $2) AS sessions
    FROM licensing.activations WHERE status = 'ACTIVE' GROUP BY license_id
  ) AS a ON a.license_id = l.id
  GROUP BY 1`;

/** All licences as they stand at this moment, whether or not the expiry job has stored that yet. */
@Injectable()
export class LicenseStatistics {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async current(): Promise<Statistics> {
    const now = this.clock.now();
    const tallies = await this.database.query<Tally>(TALLIES, [now, staleBy(now)]);
    const usable = tallies.filter(({ status }) => isUsable(status));
    return {
      byStatus: LICENSE_STATUSES.map((status) => ({
        status,
        count: tallies.find((tally) => tally.status === status)?.licenses ?? 0,
      })),
      openSessions: usable.reduce((sum, { sessions }) => sum + sessions, 0),
      activeDevices: usable.reduce((sum, { devices }) => sum + devices, 0),
    };
  }
}
