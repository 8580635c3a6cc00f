import { Injectable } from '@nestjs/common';
import { OwnerDirectory } from '#identity';
import { Clock, Transactions } from '#platform';
import { type Owner, plus } from '#platform/domain';
import { License } from '../domain/license.js';
import { endOfTerm, type Override, type UsageCategory } from '../domain/policy.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';
import { Offers } from './offers.js';

export interface StaffIssue extends Owner {
  planId: string;
  seats?: number;
  usageCategory?: UsageCategory;
  validFrom?: Date;
  validUntil?: Date;
  reason?: string;
}

@Injectable()
export class LicenseAdmin {
  constructor(
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly offers: Offers,
    private readonly owners: OwnerDirectory,
    private readonly clock: Clock,
  ) {}

  /** Answers the new licence's id. */
  async issue(request: StaffIssue): Promise<string> {
    return this.transactions.run(async () => {
      await this.owners.assertExists(request);
      const offer = await this.offers.of(request.planId, request.ownerId);
      const now = this.clock.now();
      const validFrom = request.validFrom ?? now;
      const validUntil = request.validUntil ?? endOfTerm(offer.policy, validFrom);
      const license = License.issue({ ...request, ...offer, validFrom, validUntil }, now);
      await this.licenses.save(license);
      return license.state.id;
    });
  }

  extendTo(id: string, validUntil: Date, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.extend(validUntil, reason, now));
  }

  /** Days count from the present end, or from now if even the grace is over. */
  extendBy(id: string, days: number, reason: string): Promise<void> {
    return this.change(id, (license, now) => {
      const { validUntil, graceUntil } = license.state;
      const from = validUntil && graceUntil && graceUntil > now ? validUntil : now;
      license.extend(plus(from, { days }), reason, now);
    });
  }

  suspend(id: string, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.suspend(reason, now));
  }

  reinstate(id: string, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.reinstate(reason, now));
  }

  revoke(id: string, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.revoke(reason, now));
  }

  override(id: string, edit: Override, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.override(edit, reason, now));
  }

  replaceKey(id: string, reason: string): Promise<void> {
    return this.change(id, (license, now) => license.replaceKey(reason, now));
  }

  async transfer(id: string, owner: Owner, reason: string): Promise<void> {
    await this.owners.assertExists(owner);
    await this.change(id, (license, now) => license.transferTo(owner, reason, now));
  }

  revokeOfflineTokens(id: string, fingerprint: string, reason: string): Promise<void> {
    return this.change(
      id,
      (license, now) => license.revokeOfflineTokens(fingerprint, reason, now),
      fingerprint,
    );
  }

  removeDevice(id: string, fingerprint: string): Promise<void> {
    return this.change(id, (license, now) => license.removeDevice(fingerprint, 'staff', now), fingerprint);
  }

  private async change(
    id: string,
    command: (license: License, now: Date) => void,
    fingerprint?: string,
  ): Promise<void> {
    await this.transactions.run(async () => {
      const license = await this.licenses.lock(id, fingerprint);
      command(license, this.clock.now());
      await this.licenses.save(license);
    });
  }
}
