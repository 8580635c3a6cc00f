import { Injectable } from '@nestjs/common';
import { Database, PlatformSettings } from '#platform';
import { Conflict, InvalidInput } from '#platform/domain';
import { limitsOf } from '../../domain/allowance.js';
import type { LicenseState } from '../../domain/license-state.js';
import type { Limit } from '../../domain/limit.js';
import { limitsOn, type Reading, readingOf } from '../../domain/usage/reading.js';
import { FOR_EVER, type Tally, WHOLE } from '../../domain/usage/tally.js';
import {
  dayOf,
  everyWindow,
  type Moment,
  ownPeriod,
  type Window,
  windowOf,
} from '../../domain/usage/windows.js';
import { Counters, type MetricKey } from '../../infrastructure/usage/counters.js';
import { SellerHook } from './seller.js';

const MAX_RESOURCES = 10_000;

const GRANT_STARTS = `
  SELECT started_at AS "startedAt" FROM licensing.service_grants WHERE license_id = $1
  UNION ALL SELECT started_at FROM licensing.store_grants WHERE license_id = $1`;

export interface Metered {
  metric: string;
  resource?: string;
}

/** One metric of one licence at one moment. */
export interface Meter extends MetricKey {
  license: LicenseState;
  now: Date;
  moment: Moment;
  limits: Limit[];
  tally: Tally;
}

export function readingsOf({ limits, tally, moment }: Meter): Reading[] {
  return limits.map((limit) => readingOf(limit, tally, moment));
}

export function assertResourceNamed({ limits, tally, metric }: Meter): void {
  if (tally.resource === WHOLE && limits.some(({ perResource }) => perResource))
    throw InvalidInput.of('resource', `is required, since ${metric} is counted per resource`);
}

/** Reads a licence's counters against limits. It locks nothing. */
@Injectable()
export class Meters {
  constructor(
    private readonly database: Database,
    private readonly counters: Counters,
    private readonly hook: SellerHook,
    private readonly settings: PlatformSettings,
  ) {}

  async momentOf(license: LicenseState, now: Date): Promise<Moment> {
    const { timeZone } = this.settings;
    const period =
      (await this.hook.seller?.periodOf(license, now)) ??
      ownPeriod({ ...license, validFrom: await this.startOfTerm(license, now) }, now, timeZone);
    return { day: dayOf(now, timeZone), timeZone, period };
  }

  /** With the present counter of every kind, those that its limits cover, and any in `more`. */
  async open(
    license: LicenseState,
    { metric, resource = WHOLE }: Metered,
    now: Date,
    more: (moment: Moment) => Window[] = () => [],
  ): Promise<Meter> {
    const [key, limits] = [{ licenseId: license.id, metric }, limitsOn(metric, limitsOf(license))];
    const moment = await this.momentOf(license, now);
    const rolling = limits.filter(({ per }) => per === 'ROLLING').map((limit) => windowOf(limit, moment));
    const tally = await this.counters.load(key, resource, [
      ...everyWindow(moment),
      ...rolling,
      ...more(moment),
    ]);
    return { ...key, license, now, moment, limits, tally };
  }

  /** A limit per resource is read for `resource`, or else for the one that has used most. */
  async read(licenseId: string, limit: Limit, moment: Moment, resource?: string): Promise<Reading> {
    const [key, window] = [{ licenseId, metric: limit.metric }, windowOf(limit, moment)];
    const chosen = limit.perResource
      ? (resource ?? (await this.counters.fullestResource(key, window)))
      : WHOLE;
    return readingOf(limit, await this.counters.load(key, chosen, [window]), moment);
  }

  async assertRoomForResource(meter: Meter): Promise<void> {
    const { tally, metric } = meter;
    if (tally.resource === WHOLE || tally.used(FOR_EVER, tally.resource) > 0) return;
    if ((await this.counters.resourcesInUse(meter)) >= MAX_RESOURCES)
      throw new Conflict(
        'TOO_MANY_RESOURCES',
        `A licence counts ${metric} for at most ${MAX_RESOURCES} resources.`,
      );
  }

  /** Counted from `validFrom`, a term that follows a lapse would touch two periods and get both allowances. */
  private async startOfTerm(license: LicenseState, now: Date): Promise<Date> {
    if (license.validUntil === null) return license.validFrom;
    const boughtFrom = await this.hook.seller?.boughtFrom(license, now);
    if (boughtFrom) return boughtFrom;
    const [grant] = await this.database.query<{ startedAt: Date }>(
      GRANT_STARTS,
      [license.id],
      'grant-starts',
    );
    return grant?.startedAt ?? license.validFrom;
  }
}
