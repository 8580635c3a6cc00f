import { isDeepStrictEqual } from 'node:util';
import { Conflict, difference, InvalidInput } from '#platform/domain';
import type { Activation, DeactivationReason } from './activation.js';
import { entitlementsOf, hasNamedSeats, type Holder, poolLimitsOf } from './allowance.js';
import * as events from './events.js';
import { LicenseLifecycle } from './license-lifecycle.js';
import type { LicenseState, PlanSwitch, Scope } from './license-state.js';
import type { Override } from './policy.js';
import { type Seat, Seats } from './seats.js';

/** The part of `License` that keeps what it allows and who holds its seats, and that fits its devices to both. */
export abstract class LicenseTerms extends LicenseLifecycle {
  protected readonly seating: Seats;

  /** `seats` must be all of them, oldest first. */
  constructor(data: LicenseState, activations: Activation[], seats: Seat[] = []) {
    super(data, activations);
    this.seating = new Seats(data, seats);
  }

  get seats(): readonly Readonly<Seat>[] {
    return this.seating.all;
  }

  /** For a member of its owner. */
  admits(userId: string): boolean {
    return this.seating.admits(userId);
  }

  /** Repeating it changes nothing. */
  assignSeat(userId: string, isGuest: boolean, now: Date): void {
    this.prepareChange(now);
    if (!hasNamedSeats(this.data))
      throw new Conflict(
        'SEATS_NOT_NAMED',
        'The licence has no named seats: whoever may use it shares them.',
      );
    if (this.seating.find(userId)?.isGuest === isGuest) return;
    this.seating.assign(userId, isGuest, now);
    this.devices.setGuest(userId, isGuest, now);
    this.raise(new events.SeatAssigned(this.data, { at: now, userId, after: { isGuest } }));
  }

  /** The user's devices go, whether or not they held a seat. */
  withdrawSeat(userId: string, reason: 'SEAT_WITHDRAWN' | 'MEMBER_LEFT' | 'PLAN_CHANGED', now: Date): void {
    this.catchUp(now);
    this.deactivate(
      this.devices.active.filter((activation) => activation.userId === userId),
      reason,
      now,
    );
    const seat = this.seating.find(userId);
    if (!seat) return;
    this.seating.remove(seat);
    this.raise(
      new events.SeatWithdrawn(this.data, { at: now, userId, before: { isGuest: seat.isGuest }, reason }),
    );
  }

  pullRemovedSeats(): Seat[] {
    return this.seating.pullRemoved();
  }

  /** Sessions beyond a lower limit are closed. Which devices or seats go is for a person to choose, so that is refused. */
  override({ seats, ...edit }: Override, reason: string, now: Date): void {
    this.prepareChange(now);
    if (seats === undefined && Object.values<unknown>(edit).every((value) => value === undefined))
      throw InvalidInput.of('body', 'must name a limit or the entitlements to change');
    const { policySnapshot, addOns } = this.data;
    const change = difference({ ...policySnapshot, seats: this.data.seats }, { ...edit, seats });
    if (!change) return;
    const policy = { ...policySnapshot, ...difference(policySnapshot, edit)?.after };
    const scope = { policy, addOns, seats: seats ?? this.data.seats };
    this.assertFits(scope, now);
    this.adopt(scope, now);
    this.raise(new events.LicenseOverridden(this.data, { ...change, at: now, reason }));
  }

  assertFits(scope: Scope, now: Date): void {
    this.catchUp(now);
    const next = this.holderWith(scope);
    const seats = this.seating.beyond(next).length + this.unseatedUsers(next).slice(next.seats).length;
    if (seats > 0)
      throw new Conflict('SEATS_OVER_LIMIT', `Take ${seats} of the licence's users off it first.`, {
        excess: seats,
      });
    const excess = this.devices.beyond(next).length;
    if (excess > 0)
      throw new Conflict('DEVICES_OVER_LIMIT', `Remove ${excess} of the licence's devices first.`, {
        excess,
      });
  }

  /** It is paid for or due, so it cannot be refused: the newest seats and the longest silent devices make way. */
  changePlan({ planId, isFree, validUntil, ...scope }: PlanSwitch, reason: string, now: Date): void {
    this.prepareChange(now);
    const [before, former, next] = [this.summary(), this.data.validUntil, this.holderWith(scope)];
    const newcomers = this.unseatedUsers(next);
    for (const userId of [
      ...this.seating.beyond(next).map((seat) => seat.userId),
      ...newcomers.slice(next.seats),
    ])
      this.withdrawSeat(userId, 'PLAN_CHANGED', now);
    this.deactivate(this.devices.beyond(next), 'PLAN_CHANGED', now);
    Object.assign(this.data, { planId, isFree, licenseType: scope.policy.licenseType });
    this.adopt(scope, now);
    for (const userId of newcomers.slice(0, next.seats)) this.assignSeat(userId, false, now);
    this.raise(new events.LicensePlanChanged(this.data, { at: now, before, after: this.summary(), reason }));

    if (validUntil === undefined) return;
    if (former === null || validUntil < former) this.shorten({ validUntil, grace: true }, reason, now);
    else if (validUntil > former) this.renew({ validUntil, isFree }, reason, now);
    // Grace that has begun is not cut short under a customer whose renewal is being charged.
    else if (now < validUntil) this.setGraceRule(this.data.graceRule, now);
  }

  protected deactivate(activations: Activation[], reason: DeactivationReason, now: Date): void {
    for (const activation of activations) {
      this.devices.deactivate(activation, reason, now);
      this.raise(new events.DeviceDeactivated(this.data, activation, now, reason));
    }
  }

  protected clearSeats(now: Date): void {
    for (const seat of [...this.seating.all]) {
      this.devices.setGuest(seat.userId, false, now);
      this.seating.remove(seat);
    }
  }

  private adopt({ policy, seats, addOns }: Scope, now: Date): void {
    const signed = (): unknown => {
      const { allowOfflineDays, values } = this.data.policySnapshot;
      return [allowOfflineDays, values, entitlementsOf(this.data), entitlementsOf(this.data, true)];
    };
    const former = signed();
    Object.assign(this.data, { policySnapshot: policy, seats, addOns, updatedAt: now });
    if (!hasNamedSeats(this.data)) this.clearSeats(now);
    this.devices.closeSessionsBeyond(poolLimitsOf(this.data).maxConcurrentSessions);
    if (!isDeepStrictEqual(former, signed())) this.devices.revokeOfflineTokens(now, 'POLICY_CHANGED', now);
    this.devices.outdateOfflineTokens(now);
  }

  /** Who would need a seat if floating seats became named ones, the last seen first. */
  private unseatedUsers(next: Holder): string[] {
    if (hasNamedSeats(this.data) || !hasNamedSeats(next)) return [];
    return [...new Set(this.devices.active.reverse().map(({ userId }) => userId))];
  }

  private holderWith({ policy, seats, addOns }: Scope): Holder {
    return { ownerType: this.data.ownerType, policySnapshot: policy, seats, addOns };
  }

  private summary(): object {
    const { policySnapshot: policy, seats, addOns } = this.data;
    const units = Object.fromEntries(addOns.map(({ code, quantity }) => [code, quantity]));
    return { planCode: policy.planCode, planVersion: policy.planVersion, seats, addOns: units };
  }
}
