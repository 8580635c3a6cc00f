import { FeatureView, PolicyView } from '#licensing';
import { Flag, fold, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency, type Language, LANGUAGES } from '#platform/domain';
import { AddOnOfferView } from '../add-on.dto.js';
import { PriceTermsView } from '../price.dto.js';

export class CatalogQuery {
  @OneOf(CURRENCIES, { optional: true, description: "By default the country's, or else all" })
  currency?: Currency;
  @Text({
    min: 2,
    max: 2,
    optional: true,
    shape: [/^[A-Z]+$/, 'a country code such as KR'],
    tidy: (text) => fold(text).toUpperCase(),
    description: 'One that GET /countries lacks gets USD',
  })
  country?: string;
  @OneOf(LANGUAGES, { optional: true, description: 'By default from Accept-Language' }) language?: Language;
}

class YearlySavingView {
  @Int({ description: 'For one seat, against twelve months' }) amount!: number;
  @Int() percent!: number;
  @Uuid() monthlyPriceId!: string;
}

class CatalogPriceView extends PriceTermsView {
  @Nested(YearlySavingView, { nullable: true }) yearlySaving!: YearlySavingView | null;
  @Nested(PolicyView) policy!: PolicyView;
}

class CatalogPlanView {
  @Uuid() id!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @Text({ nullable: true }) termsText!: string | null;
  @Int() tier!: number;
  @Flag() isRecommended!: boolean;
  @Flag() isFreePlan!: boolean;
  @Flag() isContactSales!: boolean;
  @Nested(FeatureView, { list: true, description: 'For display only' }) features!: FeatureView[];
  @Nested(PolicyView, { description: 'What a licence of it allows' }) policy!: PolicyView;
  @Uuid({ list: true }) priceIds!: string[];
}

class OrganizationTrialView {
  @Int() seats!: number;
  @Nested(PolicyView) policy!: PolicyView;
}

class CatalogProductView {
  @Uuid() id!: string;
  @Text() code!: string;
  @Text() name!: string;
  @Text({ nullable: true }) description!: string | null;
  @OneOf(CURRENCIES, { nullable: true, description: 'Null if all are shown' }) currency!: Currency | null;
  @Nested(PolicyView, { nullable: true, description: 'What a new user gets on signing up' })
  trial!: PolicyView | null;
  @Nested(OrganizationTrialView, { nullable: true }) organizationTrial!: OrganizationTrialView | null;
  @Nested(CatalogPlanView, { list: true, description: 'In tier order' }) plans!: CatalogPlanView[];
  @Nested(CatalogPriceView, { list: true }) prices!: CatalogPriceView[];
  @Nested(AddOnOfferView, { list: true }) addOns!: AddOnOfferView[];
}

export class CatalogView {
  @Nested(CatalogProductView, { list: true }) products!: CatalogProductView[];
}
