import { Flag, Instant, Int, Nested, OneOf, PageQuery, Strict, Text, TranslationsDto, Uuid } from '#platform';
import { CURRENCIES, type Currency, MAX_AMOUNT } from '#platform/domain';
import { MAX_FREE_DAYS } from '../domain/coupon.js';
import { type Interval, INTERVAL_UNITS, type IntervalUnit } from '../domain/subscriptions/interval.js';
import { SeatBandDto } from './makeup.dto.js';

const amount = { min: 0, max: MAX_AMOUNT, description: 'For one seat, in minor units, tax included' };
const listAmount = { ...amount, nullable: true, description: 'Shown struck through; never charged' };
const bands = {
  list: { max: 20 },
  optional: true,
  description: 'What seats cost by their number, instead of amount',
};

const trialDays = { min: 0, max: MAX_FREE_DAYS, optional: true, description: '0 by default' };

export class IntervalDto implements Interval {
  @OneOf(INTERVAL_UNITS) unit!: IntervalUnit;
  @Int({ min: 1, max: 366 }) count!: number;
}

export class NewPriceRequest {
  @Uuid() licensePlanId!: string;
  @Text({ max: 100 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true }) description?: string;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
  @Int(amount) amount!: number;
  @Int({ ...listAmount, optional: true }) listAmount?: number | null;
  @Nested(SeatBandDto, bands) seatBands?: SeatBandDto[];
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(IntervalDto, { optional: true, nullable: true, description: 'Null for a single purchase' })
  interval?: IntervalDto | null;
  @Flag({ optional: true, description: 'Whether owners may pause; true by default' }) pausable?: boolean;
  @Int(trialDays) trialDays?: number;
  @Flag({ optional: true, description: 'False by default' }) trialNeedsCard?: boolean;
}

@Strict()
export class PriceEditRequest {
  @Text({ max: 100, optional: true }) name?: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
  @Int({ ...amount, optional: true }) amount?: number;
  @Int({ ...listAmount, optional: true }) listAmount?: number | null;
  @Nested(SeatBandDto, bands) seatBands?: SeatBandDto[];
  @Nested(IntervalDto, { optional: true, nullable: true }) interval?: IntervalDto | null;
  @Flag({ optional: true }) pausable?: boolean;
  @Int(trialDays) trialDays?: number;
  @Flag({ optional: true }) trialNeedsCard?: boolean;
  @Flag({ optional: true }) isActive?: boolean;
}

export class PriceQuery extends PageQuery {
  @Uuid({ optional: true }) licensePlanId?: string;
}

export class PriceTermsView {
  @Uuid() id!: string;
  @Uuid() licensePlanId!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Int(amount) amount!: number;
  @Int(listAmount) listAmount!: number | null;
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(IntervalDto, { nullable: true }) interval!: IntervalDto | null;
  @Nested(SeatBandDto, { list: true }) seatBands!: SeatBandDto[];
  @Int() version!: number;
  @Flag() pausable!: boolean;
  @Int() trialDays!: number;
  @Flag() trialNeedsCard!: boolean;
}

export class PriceView extends PriceTermsView {
  @Nested(TranslationsDto) translations!: TranslationsDto;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}

class PriceVersionView {
  @Int() version!: number;
  @Instant() since!: Date;
  @Int(amount) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(IntervalDto, { nullable: true }) interval!: IntervalDto | null;
  @Nested(SeatBandDto, { list: true }) seatBands!: SeatBandDto[];
  @Int() subscriptionCount!: number;
  @Int({ description: 'Those that are neither CANCELED nor EXPIRED' }) openSubscriptionCount!: number;
}

export class PriceVersionListView {
  @Nested(PriceVersionView, { list: true }) versions!: PriceVersionView[];
}
