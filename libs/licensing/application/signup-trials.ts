import { Injectable } from '@nestjs/common';
import { EmailChanged, type User, UserSignedUp } from '#identity';
import { Clock, Database, DomainEvents, SecretBox } from '#platform';
import { License } from '../domain/license.js';
import { endOfTerm } from '../domain/policy.js';
import { TrialGrantEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';
import { Plans } from './plans.js';

/** A trial is remembered by a keyed hash of the address, which outlives the account and reveals nothing without the key. */
@Injectable()
export class SignupTrials {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly plans: Plans,
    private readonly secrets: SecretBox,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(UserSignedUp, ({ user }) => this.grant(user));
    events.on(EmailChanged, ({ user, formerEmail }) => this.carryOver(formerEmail, user.email));
  }

  private async grant({ id: ownerId, email }: User): Promise<void> {
    const now = this.clock.now();
    for (const offer of await this.plans.offers({ isSignupTrial: true })) {
      if (!(await this.claim(email, offer.productId))) continue;
      const term = { validFrom: now, validUntil: endOfTerm(offer.policy, now) };
      await this.licenses.save(
        License.issue({ ...offer, ...term, ownerType: 'USER', ownerId, reason: 'Sign-up trial' }, now),
      );
    }
  }

  private async carryOver(formerEmail: string, email: string): Promise<void> {
    const grants = await this.database
      .table(TrialGrantEntity)
      .findBy({ emailDigest: this.digest(formerEmail) });
    for (const { productId } of grants) await this.claim(email, productId);
  }

  private claim(email: string, productId: string): Promise<boolean> {
    return this.database.insertIfAbsent(TrialGrantEntity, { emailDigest: this.digest(email), productId });
  }

  private digest(email: string): string {
    return this.secrets.digest(`trial ${email}`);
  }
}
