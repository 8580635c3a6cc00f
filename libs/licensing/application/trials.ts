import { Injectable } from '@nestjs/common';
import { EmailChanged, Organizations, type User, Users, UserSignedUp } from '#identity';
import { Clock, Database, DomainEvents, SecretBox } from '#platform';
import { Conflict } from '#platform/domain';
import { hasNamedSeats } from '../domain/allowance.js';
import type { NewLicense, Offer } from '../domain/license-state.js';
import { License } from '../domain/license.js';
import { endOfTerm } from '../domain/policy.js';
import { LicenseEntity, TrialGrantEntity } from '../infrastructure/license.entities.js';
import { LicenseRepository } from '../infrastructure/license.repository.js';
import { Offers } from './offers.js';

const KINDS = ['trial', 'organization trial'] as const;
type Kind = (typeof KINDS)[number];

/** A trial is remembered by a keyed hash of the address, which outlives the account and reveals nothing without the key. */
@Injectable()
export class Trials {
  constructor(
    private readonly database: Database,
    private readonly licenses: LicenseRepository,
    private readonly offers: Offers,
    private readonly users: Users,
    private readonly organizations: Organizations,
    private readonly secrets: SecretBox,
    private readonly clock: Clock,
    events: DomainEvents,
  ) {
    events.on(UserSignedUp, ({ user }) => this.grantOnSignUp(user));
    events.on(EmailChanged, ({ user, formerEmail }) => this.carryOver(formerEmail, user.email));
  }

  /** Once per organization and once per person, or founding organizations would make it endless. Answers the licence's id. */
  grantToOrganization(ownerId: string, userId: string, productCode: string): Promise<string> {
    return this.users.whileActive(userId, ({ email }) =>
      this.organizations.actAs(ownerId, userId, 'admin', async () => {
        const offer = await this.offers.organizationTrial(productCode);
        const { productId } = offer;
        if (await this.database.table(LicenseEntity).existsBy({ ownerId, productId }))
          throw new Conflict(
            'TRIAL_ALREADY_USED',
            'The organization has already had a licence of this product.',
          );
        if (!(await this.claim('organization trial', email, productId)))
          throw new Conflict(
            'TRIAL_ALREADY_USED',
            'You have already started this trial for an organization.',
          );
        const license = this.issue(offer, {
          ownerType: 'ORG',
          ownerId,
          seats: offer.seats,
          reason: 'Organization trial',
        });
        if (hasNamedSeats(license.state)) license.assignSeat(userId, false, license.state.validFrom);
        await this.licenses.save(license);
        return license.state.id;
      }),
    );
  }

  private async grantOnSignUp({ id: ownerId, email }: User): Promise<void> {
    for (const offer of await this.offers.all({ isSignupTrial: true })) {
      if (await this.claim('trial', email, offer.productId))
        await this.licenses.save(this.issue(offer, { ownerType: 'USER', ownerId, reason: 'Sign-up trial' }));
    }
  }

  private issue(
    offer: Offer,
    details: Pick<NewLicense, 'ownerType' | 'ownerId' | 'seats' | 'reason'>,
  ): License {
    const now = this.clock.now();
    return License.issue(
      { ...offer, ...details, validFrom: now, validUntil: endOfTerm(offer.policy, now) },
      now,
    );
  }

  private async carryOver(formerEmail: string, email: string): Promise<void> {
    for (const kind of KINDS) {
      const grants = await this.database
        .table(TrialGrantEntity)
        .findBy({ emailDigest: this.digest(kind, formerEmail) });
      for (const { productId } of grants) await this.claim(kind, email, productId);
    }
  }

  private claim(kind: Kind, email: string, productId: string): Promise<boolean> {
    return this.database.insertIfAbsent(TrialGrantEntity, {
      emailDigest: this.digest(kind, email),
      productId,
    });
  }

  private digest(kind: Kind, email: string): string {
    return this.secrets.digest(`${kind} ${email}`);
  }
}
