import fc from 'fast-check';

/** Seeded, so that a failure repeats. */
export function forAll(...arbitrariesThenCheck) {
  fc.assert(fc.property(...arbitrariesThenCheck), { seed: 20_270_131, numRuns: 300 });
}
