import { Injectable } from '@nestjs/common';
import { UserSignedUp } from '#identity';
import { Clock, Database, DomainEvents } from '#platform';
import { License } from '../domain/license.js';
import { endOfTerm } from '../domain/policy.js';
import { TrialGrantEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';
import { Plans } from './plans.js';

@Injectable()
export class SignupTrials {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly plans: Plans,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(UserSignedUp, ({ userId }) => this.grant(userId));
  }

  private async grant(userId: string): Promise<void> {
    const now = this.clock.now();
    for (const offer of await this.plans.offers({ isSignupTrial: true })) {
      if (!(await this.database.insertIfAbsent(TrialGrantEntity, { userId, productId: offer.productId })))
        continue;
      const term = { validFrom: now, validUntil: endOfTerm(offer.policy, now) };
      await this.licenses.save(
        License.issue(
          { ...offer, ...term, ownerType: 'USER', ownerId: userId, reason: 'Sign-up trial' },
          now,
        ),
      );
    }
  }
}
