import { Injectable } from '@nestjs/common';
import { Clock, Database, Transactions } from '#platform';
import type { LicenseState, NewLicense, PlanSwitch, Scope } from '../domain/license-state.js';
import { License } from '../domain/license.js';
import type { GraceRule } from '../domain/policy.js';
import { Refusal } from '../domain/refusal.js';
import { statusAt } from '../domain/status.js';
import { OrderGrantEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';
import { UsageFit } from './usage/usage-fit.js';

/** What is left of a licence once an order's time is taken back. */
export type Remainder = 'unchanged' | 'nothing' | { validUntil: Date; grace: boolean };

/** How a seller turns orders into licence time. Each method does its work once per order, however often it is called. */
@Injectable()
export class OrderGrants {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly licenses: LicenseRepository,
    private readonly usage: UsageFit,
    private readonly clock: Clock,
  ) {}

  /** An owner's licences of a product as they stand now, held until the caller's transaction ends. */
  async lockLicenses(ownerId: string, productId: string): Promise<Readonly<LicenseState>[]> {
    return this.asOfNow(await this.licenses.lockStates({ ownerId, productId }));
  }

  async lockLicense(id: string): Promise<Readonly<LicenseState>> {
    const [license] = this.asOfNow(await this.licenses.lockStates({ id }));
    if (!license) throw new Refusal('LICENSE_NOT_FOUND');
    return license;
  }

  /** Answers the licence's id. */
  issue(orderId: string, details: NewLicense): Promise<string> {
    return this.grant(orderId, () => License.issue({ ...details, sourceOrderId: orderId }, this.clock.now()));
  }

  async renew(
    orderId: string,
    licenseId: string,
    term: { validUntil: Date | null; isFree: boolean },
  ): Promise<void> {
    await this.grant(orderId, async () => {
      const license = await this.licenses.lock(licenseId);
      license.renew(term, `Order ${orderId}`, this.clock.now());
      return license;
    });
  }

  /** An order that adds no time still holds a grant, so that it too is honoured and taken back once. */
  async hold(orderId: string, licenseId: string): Promise<void> {
    await this.grant(orderId, () => this.licenses.lock(licenseId));
  }

  async withdraw(orderId: string, remainder: Remainder, reason: string): Promise<void> {
    await this.transactions.run(async () => {
      const [grant] = await this.database.lock(OrderGrantEntity, { where: { orderId } });
      if (grant?.withdrawnAt !== null) return;
      const now = this.clock.now();
      grant.withdrawnAt = now;
      await this.database.store(OrderGrantEntity, grant);

      const license = await this.licenses.lock(grant.licenseId);
      if (remainder === 'unchanged' || license.state.status === 'REVOKED') return;
      if (remainder === 'nothing') license.revoke(reason, now);
      else license.shorten(remainder, reason, now);
      await this.licenses.save(license);
    });
  }

  /** Throws if more is in use than `scope` would allow from `effectiveAt` on. */
  assertFits(licenseId: string, scope: Scope, effectiveAt: Date): Promise<void> {
    return this.transactions.run(async () => {
      await this.change(licenseId, (license, now) => license.assertFits(scope, now));
      await this.usage.assert(await this.lockLicense(licenseId), scope, effectiveAt, this.clock.now());
    });
  }

  changePlan(licenseId: string, plan: PlanSwitch, reason: string): Promise<void> {
    return this.change(licenseId, (license, now) => license.changePlan(plan, reason, now));
  }

  setGraceRule(licenseId: string, rule: GraceRule): Promise<void> {
    return this.change(licenseId, (license, now) => license.setGraceRule(rule, now));
  }

  pause(licenseId: string): Promise<void> {
    return this.change(licenseId, (license, now) => license.pause(now));
  }

  resume(licenseId: string, validUntil: Date): Promise<void> {
    return this.change(licenseId, (license, now) => license.resume(validUntil, now));
  }

  /** The buyer gives up the time after `end`. */
  endEarly(licenseId: string, end: Date, reason: string): Promise<void> {
    return this.change(licenseId, (license, now) => {
      const { status, validUntil } = license.state;
      if (status !== 'REVOKED' && validUntil !== null && end < validUntil)
        license.shorten({ validUntil: end, grace: false }, reason, now);
    });
  }

  private asOfNow(licenses: LicenseState[]): LicenseState[] {
    const now = this.clock.now();
    return licenses.map((license) => ({ ...license, status: statusAt(license, now) }));
  }

  private change(licenseId: string, command: (license: License, now: Date) => void): Promise<void> {
    return this.transactions.run(async () => {
      const license = await this.licenses.lock(licenseId);
      command(license, this.clock.now());
      await this.licenses.save(license);
    });
  }

  private async grant(orderId: string, give: () => License | Promise<License>): Promise<string> {
    return this.transactions.run(async () => {
      const [earlier] = await this.database.lock(OrderGrantEntity, { where: { orderId } });
      if (earlier?.withdrawnAt === null) return earlier.licenseId;
      const license = await give();
      await this.licenses.save(license);
      const grant = { licenseId: license.state.id, grantedAt: this.clock.now(), withdrawnAt: null };
      await this.database.store(OrderGrantEntity, Object.assign(earlier ?? { orderId }, grant));
      return license.state.id;
    });
  }
}
