export interface ClockState {
  offsetMs: number;
  /** While set, business time stands still at this moment. */
  frozenAtMs: number | null;
}

export const REAL_TIME: ClockState = { offsetMs: 0, frozenAtMs: null };

/** Business time that runs apart from real time. The stand-ins and every server process hold a copy. */
export class MovableClock {
  constructor(public state: ClockState) {}

  now(): Date {
    return new Date(this.state.frozenAtMs ?? Date.now() + this.state.offsetMs);
  }

  realNow(): Date {
    return new Date();
  }

  toRealTime(businessTime: Date): Date {
    const { frozenAtMs, offsetMs } = this.state;
    return new Date(businessTime.getTime() - (frozenAtMs === null ? offsetMs : frozenAtMs - Date.now()));
  }

  moveTo(time: Date, frozen: boolean): void {
    this.state = { offsetMs: time.getTime() - Date.now(), frozenAtMs: frozen ? time.getTime() : null };
  }
}
