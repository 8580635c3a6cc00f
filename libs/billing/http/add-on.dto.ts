import { LimitRequest, LimitView } from '#licensing';
import {
  Code,
  EditOf,
  Flag,
  fold,
  Instant,
  Int,
  Nested,
  OneOf,
  PageQuery,
  Strict,
  Text,
  TranslationsDto,
  Uuid,
} from '#platform';
import { CURRENCIES, type Currency, MAX_AMOUNT } from '#platform/domain';
import { IntervalDto } from './price.dto.js';

class RateRequest {
  @Int({ min: 0, max: MAX_AMOUNT, description: 'For one unit, in minor units, tax included' })
  amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(IntervalDto, { optional: true, nullable: true, description: 'Null beside a single purchase' })
  interval?: IntervalDto | null;
}

class AddOnTermsRequest {
  @Text({ max: 100 }) name!: string;
  @Text({ max: 2000, multiline: true, optional: true, nullable: true }) description?: string | null;
  @Nested(TranslationsDto, { optional: true }) translations?: TranslationsDto;
  @Nested(RateRequest, {
    list: { min: 1, max: 20 },
    description: 'One for each currency and interval that it is sold with',
  })
  rates!: RateRequest[];
  @Int({ min: 1, max: 10_000, optional: true, description: '100 by default' }) maxQuantity?: number;
  @Text({ max: 100, list: { max: 20 }, optional: true, tidy: fold }) entitlements?: string[];
  @Nested(LimitRequest, { list: { max: 20 }, optional: true, description: 'What one unit adds' })
  limits?: LimitRequest[];
  @Int({ min: 0, max: 1000, optional: true }) extraActivations?: number;
  @Int({ min: 0, max: 1000, optional: true }) extraSessions?: number;
  @Flag({ optional: true }) isActive?: boolean;
}

@Strict()
export class NewAddOnRequest extends AddOnTermsRequest {
  @Uuid() productId!: string;
  @Code(50) code!: string;
}

@Strict()
export class AddOnEditRequest extends EditOf(AddOnTermsRequest) {}

export class AddOnQuery extends PageQuery {
  @Uuid({ optional: true }) productId?: string;
}

class RateView {
  @Int() amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(IntervalDto, { nullable: true }) interval!: IntervalDto | null;
}

export class AddOnOfferView {
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Nested(RateView, { list: true }) rates!: RateView[];
  @Int() maxQuantity!: number;
  @Text({ list: true }) entitlements!: string[];
  @Nested(LimitView, { list: true }) limits!: LimitView[];
  @Int() extraActivations!: number;
  @Int() extraSessions!: number;
}

export class AddOnView extends AddOnOfferView {
  @Uuid() id!: string;
  @Uuid() productId!: string;
  @Nested(TranslationsDto) translations!: TranslationsDto;
  @Flag() isActive!: boolean;
  @Instant() createdAt!: Date;
  @Instant() updatedAt!: Date;
}
