import { LicenseEvent } from '../events.js';
import type { LicenseState } from '../license-state.js';
import type { Reading } from './reading.js';

export const THRESHOLDS = [80, 100] as const;

export class UsageThresholdCrossed extends LicenseEvent {
  readonly name = 'license.usage-threshold-crossed';

  constructor(
    license: LicenseState,
    readonly threshold: (typeof THRESHOLDS)[number],
    readonly reading: Reading,
    at: Date,
  ) {
    const { metric, per, days, resource, used, limit } = reading;
    super(license, { at, after: { threshold, metric, per, days, resource, used, limit } });
  }
}

export class UsageReset extends LicenseEvent {
  readonly name = 'license.usage-reset';
}
