import { Injectable } from '@nestjs/common';
import { Clock, Database, DomainEvents, Transactions } from '#platform';
import { Conflict, InvalidInput, NotFound } from '#platform/domain';
import { limitsOf } from '../../domain/allowance.js';
import { type LimitWindow, MAX_USAGE } from '../../domain/limit.js';
import { UsageReset } from '../../domain/usage/events.js';
import { assertCountable } from '../../domain/usage/reading.js';
import { FOR_EVER } from '../../domain/usage/tally.js';
import type { UsageEvent } from '../../domain/usage/usage-event.js';
import {
  everyWindow,
  LONGEST_ROLLING_DAYS,
  type Moment,
  type Window,
  windowOf,
} from '../../domain/usage/windows.js';
import { Counters } from '../../infrastructure/usage/counters.js';
import { UsageEventEntity } from '../../infrastructure/usage/usage.entities.js';
import { MeteredLicenses, type Target } from './metered-licenses.js';
import { assertResourceNamed, type Metered, Meters, readingsOf } from './meters.js';
import type { Use } from './quotas.js';
import { UsageAlerts } from './usage-alerts.js';
import { type Entry, UsageLedger } from './usage-ledger.js';

export interface GiveBack extends Use {
  /** The use to undo, in the windows that it was counted in. */
  eventId?: string;
}

export interface Reset extends Metered {
  per?: LimitWindow;
  reason: string;
}

/** Changes to counts that only a trusted service or staff may make. */
@Injectable()
export class Corrections {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly licenses: MeteredLicenses,
    private readonly meters: Meters,
    private readonly counters: Counters,
    private readonly ledger: UsageLedger,
    private readonly alerts: UsageAlerts,
    private readonly events: DomainEvents,
    private readonly clock: Clock,
  ) {}

  giveBack(request: GiveBack, key: string | undefined): Promise<UsageEvent> {
    const { eventId } = request;
    return this.ledger.once(
      { kind: 'GIVE_BACK', by: 'service', key, request },
      async () => {
        const licenseId =
          eventId === undefined ? request.licenseId : (await this.useOf(eventId, request)).licenseId;
        return this.licenses.find({ ...request, licenseId }, 'account');
      },
      (id, entry) =>
        eventId === undefined ? this.lower(id, request, entry) : this.undo(id, eventId, request, entry),
    );
  }

  set(request: Target & Metered & { value: number }, key: string | undefined): Promise<UsageEvent> {
    return this.ledger.once(
      { kind: 'SET', by: 'service', key, request },
      () => this.licenses.find(request, 'account'),
      async (id, entry) => {
        const { metric, value } = request;
        const license = await this.licenses.lock(id, request.userId, 'account');
        if (!limitsOf(license).some((limit) => limit.metric === metric && limit.per === 'TOTAL'))
          throw new Conflict('NOT_A_GAUGE', `The licence has no TOTAL limit on ${metric}.`);
        const meter = await this.meters.open(license, request, this.clock.now());
        assertResourceNamed(meter);
        const rise = value - meter.tally.used(FOR_EVER, meter.tally.resource);
        assertCountable(
          readingsOf(meter).filter(({ per }) => per === 'TOTAL'),
          rise,
          'value',
        );
        if (rise > 0) await this.meters.assertRoomForResource(meter);
        return this.ledger.record(meter, entry, () => {
          meter.tally.add([FOR_EVER], rise);
          return value;
        });
      },
    );
  }

  reset(licenseId: string, { per, reason, ...metered }: Reset): Promise<UsageEvent> {
    return this.transactions.run(async () => {
      const [{ metric, resource }, license] = [
        metered,
        await this.licenses.lock(licenseId, undefined, 'account'),
      ];
      const limits = limitsOf(license).filter(
        (limit) => limit.metric === metric && limit.per === (per ?? limit.per),
      );
      if (limits.length === 0)
        throw InvalidInput.of('metric', `has no ${per ? `${per} ` : ''}limit on this licence`);
      const meter = await this.meters.open(license, metered, this.clock.now(), standingWindows);
      const windows = standingWindows(meter.moment).filter((window) => window.per === (per ?? window.per));
      const kinds = windows.map((window) => window.per);
      const used = Math.max(
        ...limits.map((limit) => meter.tally.used(windowOf(limit, meter.moment), meter.tally.resource)),
      );

      if (resource === undefined) await this.counters.clearResources(meter, kinds);
      await this.alerts.rearm(meter, kinds, resource);
      const [before, after] = [used, 0].map((count) => ({ metric, per, resource, used: count }));
      await this.events.dispatch(new UsageReset(license, { at: meter.now, before, after, reason }));
      return this.ledger.record(meter, { kind: 'RESET', userId: undefined }, () => {
        meter.tally.takeBack(windows, MAX_USAGE);
        return used;
      });
    });
  }

  private async lower(id: string, { amount = 1, ...request }: GiveBack, entry: Entry): Promise<UsageEvent> {
    const license = await this.licenses.lock(id, request.userId, 'account');
    const meter = await this.meters.open(license, request, this.clock.now(), standingWindows);
    assertResourceNamed(meter);
    const [{ tally }, windows] = [meter, standingWindows(meter.moment)];
    return this.ledger.record(meter, entry, () => {
      const held = Math.max(...windows.map((window) => tally.used(window, tally.resource)));
      tally.takeBack(windows, amount);
      return Math.min(amount, held);
    });
  }

  private async undo(id: string, eventId: string, request: GiveBack, entry: Entry): Promise<UsageEvent> {
    const license = await this.licenses.lock(id, request.userId, 'account');
    const { metric, resource, day, periodKey, amount: used, givenBack } = await this.useOf(eventId, request);
    const amount = Math.min(request.amount ?? used, used - givenBack);
    const itsWindows = ({ timeZone }: Moment): Window[] =>
      everyWindow({ day, timeZone, period: { key: periodKey, endsAt: null } });
    const meter = await this.meters.open(
      license,
      { metric, resource: resource ?? undefined },
      this.clock.now(),
      itsWindows,
    );
    await this.database.table(UsageEventEntity).update({ id: eventId }, { givenBack: givenBack + amount });
    return this.ledger.record(meter, entry, () => {
      meter.tally.takeBack(itsWindows(meter.moment), amount);
      return amount;
    });
  }

  private async useOf(id: string, { metric, resource, licenseId }: GiveBack): Promise<UsageEvent> {
    const use = await this.database.table(UsageEventEntity).findOneBy({ id, kind: 'CONSUME', metric });
    if (use && use.licenseId === (licenseId ?? use.licenseId) && use.resource === (resource ?? use.resource))
      return use;
    throw new NotFound(
      'USAGE_EVENT_NOT_FOUND',
      `No use of ${metric} with this licence and resource has the id ${id}.`,
    );
  }
}

/** Every window that this plan or another could still read. */
function standingWindows(moment: Moment): Window[] {
  return everyWindow(moment, LONGEST_ROLLING_DAYS);
}
