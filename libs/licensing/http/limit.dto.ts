import { Code, Flag, fold, Int, OneOf, Strict, Text, type FieldOptions } from '#platform';
import { type Limit, LIMIT_WINDOWS, type LimitWindow, MAX_USAGE } from '../domain/limit.js';

/** What is counted, such as `api_calls`. Letter case does not matter. */
export function Metric(options: FieldOptions = {}): PropertyDecorator {
  return Code(64, { ...options, tidy: (text) => fold(text).toLowerCase() });
}

@Strict()
export class LimitRequest {
  @Metric() metric!: string;
  @Int({ max: MAX_USAGE, nullable: true, description: 'Null for no limit' }) limit!: number | null;
  @OneOf(LIMIT_WINDOWS) per!: LimitWindow;
  @Int({ min: 1, max: 366, optional: true, nullable: true, description: 'For ROLLING' }) days?: number | null;
  @Flag({ optional: true, description: 'Each resource has the whole limit' }) perResource?: boolean;
  @Flag({ optional: true, description: "Multiplied by the licence's seats" }) perSeat?: boolean;
}

export class LimitView implements Limit {
  @Text() metric!: string;
  @Int({ nullable: true, description: 'Null for no limit' }) limit!: number | null;
  @OneOf(LIMIT_WINDOWS) per!: LimitWindow;
  @Int({ nullable: true }) days!: number | null;
  @Flag() perResource!: boolean;
  @Flag() perSeat!: boolean;
}
