import { Attributes, Field, Flag, Instant, Int, Nested, OneOf, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import type { Values } from '../../domain/policy.js';
import { USAGE_KINDS, type UsageEvent, type UsageKind } from '../../domain/usage/usage-event.js';
import { LimitView } from '../limit.dto.js';
import { Day } from './usage.requests.js';

function Mean(description: string): PropertyDecorator {
  return Field(
    { schema: { type: Number }, expectation: 'a number', accepts: Number.isFinite },
    { description },
  );
}

export class ReadingView extends LimitView {
  @Text({ nullable: true }) resource!: string | null;
  @Int() used!: number;
  @Int({ nullable: true, description: 'Null for no limit' }) remaining!: number | null;
  @Int({ nullable: true, description: 'Rounded down; a gauge may pass 100' }) percentage!: number | null;
  @Instant({ nullable: true, description: 'When the use next falls by itself' }) resetsAt!: Date | null;
}

export class UsageChangeView extends ReadingView {
  @Uuid() eventId!: string;
  @Uuid() licenseId!: string;
  @Int() amount!: number;
}

export function usageChangeView({ id, licenseId, amount, reading, resetsAt }: UsageEvent): UsageChangeView {
  return { ...reading, resetsAt, eventId: id, licenseId, amount };
}

class SuggestedIntervalView {
  @Text() unit!: string;
  @Int() count!: number;
}

class SuggestionView {
  @Uuid() planId!: string;
  @Text() planCode!: string;
  @Text() planName!: string;
  @Uuid() priceId!: string;
  @Int() quantity!: number;
  @Int({ description: 'For one interval, with its seats and add-ons' }) amount!: number;
  @OneOf(CURRENCIES) currency!: Currency;
  @Nested(SuggestedIntervalView, { nullable: true }) interval!: SuggestedIntervalView | null;
}

export class QuotaCheckView extends ReadingView {
  @Uuid() licenseId!: string;
  @Flag() allowed!: boolean;
  @Nested(SuggestionView, {
    nullable: true,
    description: 'If refused, the cheapest plan that would allow it',
  })
  suggestion!: SuggestionView | null;
}

export class UsageView {
  @Uuid() licenseId!: string;
  @Text() planCode!: string;
  @Text() planName!: string;
  @Text({ list: true }) entitlements!: string[];
  @Attributes() values!: Values;
  @Nested(ReadingView, { list: true }) limits!: ReadingView[];
}

export class UsageEventView {
  @Uuid() id!: string;
  @Uuid() licenseId!: string;
  @Uuid({ nullable: true }) userId!: string | null;
  @OneOf(USAGE_KINDS) kind!: UsageKind;
  @Text() metric!: string;
  @Text({ nullable: true }) resource!: string | null;
  @Int({ description: 'For SET, the new level' }) amount!: number;
  @Int({ description: 'How much of a use was given back by its id' }) givenBack!: number;
  @Instant() createdAt!: Date;
}

class LevelView {
  @Int() maximum!: number;
  @Mean("Of the levels after each of the day's changes") average!: number;
  @Int() last!: number;
}

class UsageDayView {
  @Text() metric!: string;
  @Day() day!: string;
  @Int({ description: 'Uses, and rises of a gauge that was set' }) count!: number;
  @Int() sum!: number;
  @Int({ description: 'The largest single one' }) maximum!: number;
  @Mean('sum ÷ count') average!: number;
  @Int({ description: 'By how much give-backs, sets and resets lowered the total' }) released!: number;
  @Nested(LevelView, { description: "The metric's running total, which is a gauge's level" })
  level!: LevelView;
}

export class UsageHistoryView {
  @Text({ description: 'The zone of its days' }) timeZone!: string;
  @Nested(UsageDayView, { list: true }) items!: UsageDayView[];
}
