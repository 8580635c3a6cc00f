import { Email } from '#identity';
import { EditOf, fold, OneOf, PageQuery, Reason, Text, Uuid } from '#platform';
import { PARTNER_KINDS, PARTNER_STATUSES, type PartnerKind, type PartnerStatus } from '../domain/partner.js';
import { REFERRAL_STATUSES, type ReferralStatus } from '../domain/referral.js';

class PartnerDetailsRequest {
  @Email({ description: 'It can be changed until it has an account' }) email!: string;
  @Text({ max: 100, optional: true, nullable: true, description: "By default the account's" }) name?:
    string | null;
  @Text({
    min: 3,
    max: 32,
    tidy: fold,
    shape: [/^[A-Za-z\d]+(-[A-Za-z\d]+)*$/, 'letters and digits, with hyphens between them'],
    optional: true,
    description: 'The referral code. A new partner without one gets a random one',
  })
  code?: string;
}

export class NewPartnerRequest extends PartnerDetailsRequest {
  @OneOf(PARTNER_KINDS) kind!: PartnerKind;
}

export class PartnerEditRequest extends EditOf(PartnerDetailsRequest) {}

export class PartnerSwitchRequest {
  @Reason({ optional: true }) reason?: string;
}

export class PartnerQuery extends PageQuery {
  @Text({ max: 200, optional: true, description: 'Part of the name, address or code' }) q?: string;
  @OneOf(PARTNER_KINDS, { optional: true }) kind?: PartnerKind;
  @OneOf(PARTNER_STATUSES, { optional: true }) status?: PartnerStatus;
  @Uuid({ optional: true }) userId?: string;
}

export class OwnKindQuery {
  @OneOf(PARTNER_KINDS, { optional: true, description: 'For a user who is both. PARTNER by default' })
  as?: PartnerKind;
}

export class ReferralQuery extends PageQuery {
  @OneOf(REFERRAL_STATUSES, { optional: true }) status?: ReferralStatus;
}
