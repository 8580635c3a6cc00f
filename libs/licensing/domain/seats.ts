import { randomUUID } from 'node:crypto';
import { Conflict } from '#platform/domain';
import { guestSeatsOf, hasNamedSeats, type Holder } from './allowance.js';

/** A member's place on a licence with named seats. */
export interface Seat {
  id: string;
  licenseId: string;
  userId: string;
  isGuest: boolean;
  createdAt: Date;
}

/** A licence's named seats. Only `License` changes them. */
export class Seats {
  private readonly removed: Seat[] = [];

  /** `all` is oldest first. */
  constructor(
    private readonly license: Readonly<Holder & { id: string }>,
    readonly all: Seat[],
  ) {}

  find(userId: string): Seat | undefined {
    return this.all.find((seat) => seat.userId === userId);
  }

  admits(userId: string): boolean {
    return !hasNamedSeats(this.license) || this.find(userId) !== undefined;
  }

  /** Gives the user a seat of this kind, or makes theirs one. */
  assign(userId: string, isGuest: boolean, now: Date): void {
    const limit = isGuest ? guestSeatsOf(this.license) : this.license.seats;
    if (this.ofKind(isGuest).length >= limit) {
      const message = `All ${limit} ${isGuest ? 'guest seats' : 'seats'} are taken. Withdraw one, or buy more.`;
      throw new Conflict('SEAT_LIMIT_EXCEEDED', message, { limit });
    }
    const held = this.find(userId);
    if (held) held.isGuest = isGuest;
    else this.all.push({ id: randomUUID(), licenseId: this.license.id, userId, isGuest, createdAt: now });
  }

  remove(seat: Seat): void {
    this.removed.push(...this.all.splice(this.all.indexOf(seat), 1));
  }

  /** The newest of those that `next` has no room for. */
  beyond(next: Holder): Seat[] {
    if (!hasNamedSeats(next)) return [];
    return [...this.ofKind(false).slice(next.seats), ...this.ofKind(true).slice(guestSeatsOf(next))];
  }

  /** Hands over the seats removed since the last call. */
  pullRemoved(): Seat[] {
    return this.removed.splice(0);
  }

  private ofKind(isGuest: boolean): Seat[] {
    return this.all.filter((seat) => seat.isGuest === isGuest);
  }
}
