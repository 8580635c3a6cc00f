import { EditOf, Flag, fold, IdPath, Instant, Int, Nested, OneOf, Strict, Text, Uuid } from '#platform';
import { USAGE_CATEGORIES, type UsageCategory } from '../../domain/policy.js';
import { LicenseView } from '../license.views.js';

const clearable = { optional: true, nullable: true };
const count = { min: 1, max: 10_000_000 };

@Strict()
export class NewCampaignRequest {
  @Text({ max: 100 }) name!: string;
  @Uuid() planId!: string;
  @OneOf(USAGE_CATEGORIES, { optional: true, description: 'COMMERCIAL by default' })
  usageCategory?: UsageCategory;
  @Instant({ ...clearable, description: 'When codes can first be claimed' }) validFrom?: Date | null;
  @Instant(clearable) validUntil?: Date | null;
  @Int({ ...count, ...clearable, description: 'Claims in all; unlimited by default' }) totalLimit?:
    number | null;
  @Int({ ...count, optional: true, description: '1 by default' }) perUserLimit?: number;
  @Text({
    ...clearable,
    max: 253,
    tidy: (text) => fold(text).toLowerCase().replace(/^@/, ''),
    shape: [/^[a-z0-9-]+(\.[a-z0-9-]+)*$/, 'a domain such as example.ac.kr'],
    description: 'Only addresses at this domain or under it may claim',
  })
  emailDomain?: string | null;
  @Flag({ optional: true }) isActive?: boolean;
}

@Strict()
export class CampaignEditRequest extends EditOf(NewCampaignRequest) {}

@Strict()
export class NewCodesRequest {
  @Int({ min: 1, max: 1000, optional: true, description: 'How many random codes; 1 by default' })
  count?: number;
  @Text({ max: 64, optional: true, description: 'A code of your own, such as one for a poster' })
  code?: string;
  @Int({ ...count, ...clearable, description: 'Per code; 1 by default, null for unlimited' }) maxUses?:
    number | null;
}

export class CodePath extends IdPath {
  @Uuid() codeId!: string;
}

export class RedeemRequest {
  @Text({ max: 200, multiline: true }) code!: string;
}

export class RedeemedView extends LicenseView {
  @Uuid() licenseId!: string;
}

export class CampaignView {
  @Uuid() id!: string;
  @Text() name!: string;
  @Uuid() planId!: string;
  @OneOf(USAGE_CATEGORIES) usageCategory!: UsageCategory;
  @Instant({ nullable: true }) validFrom!: Date | null;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Int({ nullable: true }) totalLimit!: number | null;
  @Int() perUserLimit!: number;
  @Text({ nullable: true }) emailDomain!: string | null;
  @Flag() isActive!: boolean;
  @Int() claimCount!: number;
  @Instant() createdAt!: Date;
}

export class CodeView {
  @Uuid() id!: string;
  @Text({ description: 'Its last three characters' }) hint!: string;
  @Int({ nullable: true }) maxUses!: number | null;
  @Int() useCount!: number;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
}

class NewCodeView extends CodeView {
  @Text({ description: 'Shown only now' }) code!: string;
}

export class NewCodesView {
  @Nested(NewCodeView, { list: true }) items!: NewCodeView[];
}

export class ClaimView {
  @Uuid() codeId!: string;
  @Uuid() userId!: string;
  @Uuid() licenseId!: string;
  @Instant() createdAt!: Date;
}
