import { Injectable } from '@nestjs/common';
import { Clock, Sweeps, Transactions } from '#platform';
import { LicenseRepository } from '../infrastructure/license.repository.js';

const BATCH_SIZE = 100;

/** Stores the start, the grace and the hard expiry of licences, and so raises their events. */
@Injectable()
export class ExpirySweep {
  constructor(
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly clock: Clock,
    sweeps: Sweeps,
  ) {
    sweeps.add({ name: 'license-expiry', everySeconds: 60, step: () => this.step() });
  }

  private async step(): Promise<boolean> {
    return this.transactions.run(async () => {
      const now = this.clock.now();
      const licenses = await this.licenses.claimOverdue(now, BATCH_SIZE);
      for (const license of licenses) {
        license.catchUp(now);
        await this.licenses.save(license);
      }
      return licenses.length > 0;
    });
  }
}
