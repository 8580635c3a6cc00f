/** Business time. Production uses it as it is; the sandbox substitutes one that can be moved. */
export class Clock {
  now(): Date {
    return new Date();
  }

  /** For what people and other machines time by their own clocks, such as a sign-in. */
  realNow(): Date {
    return new Date();
  }

  /** The same moment on the clock of other machines, which check our tokens. */
  toRealTime(businessTime: Date): Date {
    return businessTime;
  }
}
