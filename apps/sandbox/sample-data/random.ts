const MODULUS = 2 ** 31 - 1;

/** Lehmer's generator: the same seed gives the same year on every machine. */
export class Random {
  constructor(private state: number) {}

  /** A whole number; both ends are included. */
  between(least: number, most: number): number {
    this.state = (this.state * 48_271) % MODULUS;
    return least + Math.floor((this.state / MODULUS) * (most - least + 1));
  }
}
