import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, SecretBox, Transactions } from '#platform';
import { Conflict } from '#platform/domain';
import { tightest } from '../../domain/usage/reading.js';
import { type Counter, FOR_EVER, WHOLE } from '../../domain/usage/tally.js';
import { keptUntil, type UsageEvent, type UsageKind } from '../../domain/usage/usage-event.js';
import { Counters } from '../../infrastructure/usage/counters.js';
import { UsageDays } from '../../infrastructure/usage/usage-days.js';
import { UsageEventEntity } from '../../infrastructure/usage/usage.entities.js';
import { type Meter, readingsOf } from './meters.js';
import type { Target } from './metered-licenses.js';
import { UsageAlerts } from './usage-alerts.js';

/** Keys of different callers never meet, so a customer cannot take one that a service will use. */
export interface Attempt {
  by: 'customer' | 'service';
  key: string | undefined;
}

export interface Receipt {
  keyDigest: string;
  requestDigest: string;
}

export interface Entry extends Partial<Receipt> {
  kind: UsageKind;
  userId: string | undefined;
}

/**
 * Stores changes to counts. An idempotency key is kept on its event rather than with the platform's
 * keys, which stay for ever: there may be one for every call that an application serves.
 */
@Injectable()
export class UsageLedger {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly counters: Counters,
    private readonly days: UsageDays,
    private readonly alerts: UsageAlerts,
    private readonly secrets: SecretBox,
  ) {}

  /**
   * Runs `find` and then, in a transaction, `change`, once per key. A repeat runs neither, so it
   * gets the first answer whatever has become of the licence.
   */
  async once(
    { kind, by, key, request }: Attempt & { kind: UsageKind; request: Target },
    find: () => Promise<{ id: string }>,
    change: (licenseId: string, entry: Entry) => Promise<UsageEvent>,
  ): Promise<UsageEvent> {
    const { userId, licenseId } = request;
    const receipt =
      key === undefined
        ? undefined
        : {
            keyDigest: this.secrets.digest(JSON.stringify([kind, by, userId ?? licenseId, key])),
            requestDigest: this.secrets.digest(JSON.stringify(request, Object.keys(request).sort())),
          };
    const earlier = await this.earlier(receipt);
    if (earlier) return earlier;
    const { id } = await find();
    return this.transactions.run(async () => {
      if (receipt) await this.database.lockName(`usage ${receipt.keyDigest}`);
      return (await this.earlier(receipt)) ?? change(id, { ...receipt, kind, userId });
    });
  }

  /** Under the licence's lock. `apply` changes the meter's tally and answers the event's amount. */
  async record(meter: Meter, entry: Entry, apply: () => number): Promise<UsageEvent> {
    const { license, licenseId, metric, moment, tally, now } = meter;
    const [before, formerLevel] = [readingsOf(meter), tally.used(FOR_EVER, WHOLE)];
    const amount = apply();
    const [after, level] = [readingsOf(meter), tally.used(FOR_EVER, WHOLE)];
    const { resetsAt, ...reading } = tightest(after);
    const event = {
      ...{ ...entry, id: randomUUID(), licenseId, metric, amount, givenBack: 0, reading, resetsAt },
      ...{ day: moment.day, periodKey: moment.period.key, createdAt: now },
      userId: entry.userId ?? (license.ownerType === 'USER' ? license.ownerId : null),
      resource: tally.resource === WHOLE ? null : tally.resource,
    };
    await this.counters.save(meter, tally, (counter) => keepUntilOf(counter, meter));
    await this.database.table(UsageEventEntity).insert({ ...event });
    await this.days.record(meter, moment.day, entry.kind === 'CONSUME' ? amount : level - formerLevel, level);
    await this.alerts.raise(meter, before, after);
    return event;
  }

  private async earlier(receipt: Receipt | undefined): Promise<UsageEvent | null> {
    if (!receipt) return null;
    const event = await this.database.table(UsageEventEntity).findOneBy({ keyDigest: receipt.keyDigest });
    if (event && event.requestDigest !== receipt.requestDigest)
      throw new Conflict('IDEMPOTENCY_KEY_REUSED', 'This Idempotency-Key was used for another request.');
    return event;
  }
}

/** A resource's total goes in the end unless a limit reads it, so that old resources make room for new ones. */
function keepUntilOf({ per, resource, used }: Counter, { limits, moment }: Meter): string | null {
  const isLasting = resource === WHOLE || limits.some((limit) => limit.per === 'TOTAL');
  return per === 'TOTAL' && used > 0 && isLasting ? null : keptUntil(per, moment);
}
