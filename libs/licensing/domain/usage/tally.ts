import { type LimitWindow, MAX_USAGE } from '../limit.js';
import type { Window } from './windows.js';

/** The resource of the counters that cover the whole licence. */
export const WHOLE = '';

export const FOR_EVER: Window = { per: 'TOTAL', first: '', last: '' };

export interface Counter {
  per: LimitWindow;
  resource: string;
  key: string;
  used: number;
}

/** One metric's counters for the whole licence and for one resource, whose changes the whole follows. */
export class Tally {
  readonly changed = new Set<Counter>();

  constructor(
    private readonly counters: Counter[],
    readonly resource: string,
  ) {}

  used(window: Window, resource: string): number {
    return this.within(window, resource).reduce((sum, { used }) => Math.min(sum + used, MAX_USAGE), 0);
  }

  oldestKey(window: Window, resource: string): string | undefined {
    return this.within(window, resource).at(-1)?.key;
  }

  add(windows: Window[], amount: number): void {
    for (const { per, last } of windows) this.move(per, last, amount);
  }

  /** From the newest day of a ROLLING window first, and never more than a window holds. */
  takeBack(windows: Window[], amount: number): void {
    for (const window of windows) {
      let left = amount;
      for (const { per, key, used } of this.within(window, this.resource)) {
        const taken = Math.min(left, used);
        if (taken > 0) this.move(per, key, -taken);
        left -= taken;
      }
    }
  }

  /** Newest first. */
  private within({ per, first, last }: Window, resource: string): Counter[] {
    return this.counters
      .filter((counter) => counter.per === per && counter.resource === resource)
      .filter(({ key, used }) => used > 0 && first <= key && key <= last)
      .sort((a, b) => (a.key < b.key ? 1 : -1));
  }

  private move(per: LimitWindow, key: string, by: number): void {
    for (const resource of new Set([WHOLE, this.resource])) {
      let counter = this.counters.find(
        (held) => held.per === per && held.resource === resource && held.key === key,
      );
      if (!counter) this.counters.push((counter = { per, resource, key, used: 0 }));
      counter.used = Math.min(Math.max(counter.used + by, 0), MAX_USAGE);
      this.changed.add(counter);
    }
  }
}
