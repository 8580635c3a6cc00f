import { Injectable } from '@nestjs/common';
import { PartnerRolesHook } from '../../application/account/partner-roles.js';
import type { TokenPair } from '../../application/sign-in/sign-ins.js';
import type { Account } from '../../domain/user.js';
import { type MeView, type TokenPairView, userView } from './user.views.js';

/** One user, with what other contexts know them as. */
@Injectable()
export class MeViews {
  constructor(private readonly partners: PartnerRolesHook) {}

  async me(account: Account): Promise<MeView> {
    return { ...userView(account), ...(await this.partners.rolesOf(account.id)) };
  }

  async tokenPair(pair: TokenPair): Promise<TokenPairView> {
    return { ...pair, user: await this.me(pair.user) };
  }
}
