import { Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, OWNER_TYPES, type OwnerType } from '#platform/domain';
import { PARTNER_KINDS, PARTNER_STATUSES, type PartnerKind, type PartnerStatus } from '../domain/partner.js';
import {
  type Customer,
  EXPIRING_WITHIN,
  masked,
  REFERRAL_STATUSES,
  type ReferralStatus,
} from '../domain/referral.js';

export class PartnerSummaryView {
  @Uuid() id!: string;
  @OneOf(PARTNER_KINDS) kind!: PartnerKind;
  @OneOf(PARTNER_STATUSES, { description: 'INVITED until the address has an account' })
  status!: PartnerStatus;
  @Text({ nullable: true }) name!: string | null;
  @Text({ nullable: true, description: 'Null once the account is deleted' }) email!: string | null;
  @Text({ description: 'The referral code' }) code!: string;
}

class EarningsView {
  @OneOf(CURRENCIES) currency!: Currency;
  @Int({ description: 'Below zero if more was reversed after a payout than has accrued since' })
  pending!: number;
  @Int() paid!: number;
}

export class PartnerView extends PartnerSummaryView {
  @Uuid({ nullable: true }) userId!: string | null;
  @Nested(EarningsView, { list: true }) commission!: EarningsView[];
  @Instant({ description: 'When the last invitation was sent' }) invitedAt!: Date;
  @Instant() createdAt!: Date;
}

export class PartnerDashboardView extends PartnerView {
  @Int({ description: 'The users and organizations that hold the licences' }) customers!: number;
  @Int({ description: 'All that were referred: the sum of the next four' }) licenses!: number;
  @Int() active!: number;
  @Int({ description: `In grace, or ending within ${EXPIRING_WITHIN.days} days without renewing by itself` })
  expiring!: number;
  @Int({ description: 'Revoked ones too' }) expired!: number;
  @Int({ description: 'Paused ones too' }) suspended!: number;
}

export class ReferredCustomerView implements Customer {
  @OneOf(OWNER_TYPES) type!: OwnerType;
  @Text({ nullable: true, description: "A person's is masked, except for staff" }) name!: string | null;
  @Text({ nullable: true, description: 'Masked, except for staff' }) email!: string | null;
}

export class ReferralView {
  @Uuid() id!: string;
  @Nested(ReferredCustomerView) customer!: ReferredCustomerView;
  @Text() productCode!: string;
  @Text() planName!: string;
  @OneOf(REFERRAL_STATUSES) status!: ReferralStatus;
  @Flag() isTrial!: boolean;
  @Flag() autoRenew!: boolean;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Instant() createdAt!: Date;
}

export class StaffReferralView extends ReferralView {
  @Uuid() ownerId!: string;
  @Uuid() licenseId!: string;
  @Uuid({ description: 'The order that the code came with' }) orderId!: string;
}

export function withMaskedCustomer<Row extends { customer: Customer }>(row: Row): Row {
  return { ...row, customer: masked(row.customer) };
}
