import { Injectable } from '@nestjs/common';
import { allPages, AuditTrail, project } from '#platform';
import { PersonalData } from '../../application/account/personal-data.js';
import { Users } from '../../application/account/users.js';
import { Organizations } from '../../application/organizations/organizations.js';
import { SignIns } from '../../application/sign-in/sign-ins.js';
import { SocialAccounts } from '../../application/sign-in/social-accounts.js';
import { AffiliationView } from '../organizations/organization.dto.js';
import { SignInView, SocialAccountView, UserView, userView } from './user.views.js';

/** Identity's part of a user's export, in the same shapes as the API's answers. */
@Injectable()
export class IdentityExport {
  constructor(
    data: PersonalData,
    users: Users,
    socialAccounts: SocialAccounts,
    signIns: SignIns,
    organizations: Organizations,
    audit: AuditTrail,
  ) {
    data.addSection('profile', async (id) => project(UserView, userView(await users.get(id))));
    data.addSection('socialAccounts', async (id) =>
      project(SocialAccountView, await socialAccounts.list(id)),
    );
    data.addSection('signIns', async (id) =>
      project(SignInView, await allPages((page) => signIns.listLive(id, page))),
    );
    data.addSection('organizations', async (id) =>
      project(AffiliationView, await organizations.affiliationsOf(id)),
    );
    // Who on the staff acted, from where, and their notes are not the user's data.
    data.addSection('activity', async (userId) =>
      (await allPages((page) => audit.search({ ...page, userId }))).map(
        ({ action, createdAt, before, after, actorId, ip, userAgent }) => ({
          ...{ action, createdAt, before, after },
          ...(actorId === userId && { ip, userAgent }),
        }),
      ),
    );
  }
}
