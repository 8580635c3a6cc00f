import { Injectable } from '@nestjs/common';
import { Conflict } from '#platform/domain';
import { limitsOf } from '../../domain/allowance.js';
import type { LicenseState, Scope } from '../../domain/license-state.js';
import { tightenedLimits } from '../../domain/usage/reading.js';
import { dayOf } from '../../domain/usage/windows.js';
import { Meters } from './meters.js';

/** Whether a licence's use fits into another plan. */
@Injectable()
export class UsageFit {
  constructor(private readonly meters: Meters) {}

  /** Only use that still counts at `effectiveAt` stands in the way. */
  async assert(
    license: LicenseState,
    { policy, ...extent }: Scope,
    effectiveAt: Date,
    now: Date,
  ): Promise<void> {
    const limits = tightenedLimits(limitsOf(license), limitsOf({ ...extent, policySnapshot: policy }));
    if (limits.length === 0) return;
    const at = effectiveAt > now ? effectiveAt : now;
    const { timeZone, period } = await this.meters.momentOf(license, now);
    const moment = { day: dayOf(at, timeZone), timeZone, period };
    const periodStands = period.endsAt !== null && at < period.endsAt;
    for (const rule of limits.filter(({ per }) => per !== 'PERIOD' || periodStands)) {
      const { metric, per, resource, used, limit } = await this.meters.read(license.id, rule, moment);
      const excess = used - (limit ?? used);
      if (excess > 0) {
        const details = { metric, per, resource, used, limit, excess };
        throw new Conflict(
          'USAGE_OVER_LIMIT',
          `The use of ${metric} is ${excess} over the new limit.`,
          details,
        );
      }
    }
  }
}
