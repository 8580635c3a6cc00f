import { Injectable } from '@nestjs/common';
import { Clock } from '#platform';
import { DomainError } from '#platform/domain';
import { limitsOf } from '../../domain/allowance.js';
import {
  allows,
  assertCountable,
  limitsOn,
  type Reading,
  readingOf,
  tightest,
} from '../../domain/usage/reading.js';
import { Tally } from '../../domain/usage/tally.js';
import type { UsageEvent } from '../../domain/usage/usage-event.js';
import { everyWindow, windowOf } from '../../domain/usage/windows.js';
import { Counters } from '../../infrastructure/usage/counters.js';
import { MeteredLicenses, type Target } from './metered-licenses.js';
import { assertResourceNamed, type Meter, type Metered, Meters, readingsOf } from './meters.js';
import { SellerHook, type Suggestion } from './seller.js';
import { type Attempt, UsageLedger } from './usage-ledger.js';

export interface Use extends Target, Metered {
  amount?: number;
}

export interface Verdict extends Reading {
  licenseId: string;
  allowed: boolean;
  suggestion: Suggestion | null;
}

/** Carries a refusal out of its transaction: the search for a suggestion need not hold the licence. */
class Shortfall extends Error {
  constructor(readonly meter: Meter) {
    super('A quota is short');
  }
}

@Injectable()
export class Quotas {
  constructor(
    private readonly licenses: MeteredLicenses,
    private readonly meters: Meters,
    private readonly counters: Counters,
    private readonly ledger: UsageLedger,
    private readonly hook: SellerHook,
    private readonly clock: Clock,
  ) {}

  async check({ amount = 1, ...use }: Use): Promise<Verdict> {
    const meter = await this.meters.open(await this.licenses.find(use, 'use'), use, this.clock.now());
    const allowed = await this.admits(meter, amount);
    const suggestion = allowed ? null : await this.suggest(meter, amount);
    return { ...tightest(readingsOf(meter)), licenseId: meter.licenseId, allowed, suggestion };
  }

  async consume({ amount = 1, ...use }: Use, attempt: Attempt): Promise<UsageEvent> {
    const request = { ...use, amount };
    try {
      return await this.ledger.once(
        { ...attempt, kind: 'CONSUME', request },
        () => this.licenses.find(use, 'use'),
        async (id, entry) => {
          const license = await this.licenses.lock(id, use.userId, 'use');
          const meter = await this.meters.open(license, use, this.clock.now());
          if (!(await this.admits(meter, amount))) throw new Shortfall(meter);
          return this.ledger.record(meter, entry, () => {
            meter.tally.add(everyWindow(meter.moment), amount);
            return amount;
          });
        },
      );
    } catch (error) {
      throw error instanceof Shortfall ? await this.refusal(error.meter, amount) : error;
    }
  }

  private async admits(meter: Meter, amount: number): Promise<boolean> {
    assertResourceNamed(meter);
    const readings = readingsOf(meter);
    if (!allows(readings, amount)) return false;
    assertCountable(readings, amount, 'amount');
    await this.meters.assertRoomForResource(meter);
    return true;
  }

  private async refusal(meter: Meter, amount: number): Promise<DomainError> {
    const reading = tightest(readingsOf(meter));
    const message = `The licence has ${String(reading.remaining)} of ${meter.metric} left, and this needs ${amount}.`;
    const details = { ...reading, suggestion: await this.suggest(meter, amount) };
    return new DomainError('forbidden', 'QUOTA_EXCEEDED', message, details);
  }

  private async suggest(meter: Meter, amount: number): Promise<Suggestion | null> {
    const { license, metric, moment } = meter;
    const alternatives = ((await this.hook.seller?.alternativesTo(license)) ?? []).map(
      ({ scope: { policy, ...extent }, ...alternative }) => ({
        ...alternative,
        limits: limitsOn(metric, limitsOf({ ...extent, policySnapshot: policy })),
      }),
    );
    if (alternatives.length === 0) return null;
    const windows = alternatives.flatMap(({ limits }) => limits.map((limit) => windowOf(limit, moment)));
    const tally = await this.counters.load(meter, meter.tally.resource, windows);
    // A total may be a gauge, which the service will set on the new licence too.
    const unused = new Tally([], tally.resource);
    const fitting = alternatives.find(({ limits, isSeparate }) =>
      allows(
        limits.map((limit) => readingOf(limit, isSeparate && limit.per !== 'TOTAL' ? unused : tally, moment)),
        amount,
      ),
    );
    return fitting?.suggestion ?? null;
  }
}
