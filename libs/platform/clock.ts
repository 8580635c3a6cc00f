/** Business time. Production uses it as it is; the sandbox substitutes one that can be moved. */
export class Clock {
  now(): Date {
    return new Date();
  }

  /** The same moment on the clock of other machines, which check our tokens. */
  toRealTime(businessTime: Date): Date {
    return businessTime;
  }
}
