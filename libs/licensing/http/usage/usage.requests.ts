import { Temporal } from 'temporal-polyfill';
import {
  Code,
  Field,
  type FieldOptions,
  fold,
  Int,
  OneOf,
  PageQuery,
  Reason,
  Strict,
  Text,
  Uuid,
} from '#platform';
import { LIMIT_WINDOWS, type LimitWindow, MAX_USAGE } from '../../domain/limit.js';
import { Metric } from '../limit.dto.js';

function Resource(): PropertyDecorator {
  return Text({ max: 128, optional: true, description: 'Such as the id of a form. Letter case matters' });
}

function Amount(description = '1 by default'): PropertyDecorator {
  return Int({ min: 1, max: MAX_USAGE, optional: true, exact: true, description });
}

function isDay(value: unknown): boolean {
  try {
    return (
      typeof value === 'string' &&
      /^2\d{3}-/.test(value) &&
      Temporal.PlainDate.from(value).toString() === value
    );
  } catch {
    return false;
  }
}

export function Day(options: FieldOptions = {}): PropertyDecorator {
  const expectation = 'a date between the years 2000 and 2999, such as 2027-03-01';
  return Field(
    { schema: { type: String, format: 'date' }, expectation, tidy: fold, accepts: isDay },
    options,
  );
}

export class OwnTarget {
  @Code(32) productCode!: string;
  @Uuid({ optional: true, description: "Only this organization's licences" }) organizationId?: string;
  @Uuid({ optional: true }) licenseId?: string;
}

@Strict()
export class UseRequest extends OwnTarget {
  @Metric() metric!: string;
  @Amount() amount?: number;
  @Resource() resource?: string;
}

class ServiceTarget {
  @Uuid({ optional: true, description: 'With productCode; or name the licence' }) userId?: string;
  @Code(32, { optional: true }) productCode?: string;
  @Uuid({ optional: true }) organizationId?: string;
  @Uuid({ optional: true }) licenseId?: string;
  @Metric() metric!: string;
  @Resource() resource?: string;
}

@Strict()
export class ServiceUseRequest extends ServiceTarget {
  @Amount() amount?: number;
}

@Strict()
export class GiveBackRequest extends ServiceTarget {
  @Amount('1 by default; with eventId, all that is left of that use') amount?: number;
  @Uuid({ optional: true, description: 'The use to undo, in the windows that it was counted in' })
  eventId?: string;
}

@Strict()
export class SetGaugeRequest extends ServiceTarget {
  @Int({ max: MAX_USAGE }) value!: number;
}

@Strict()
export class ResetUsageRequest {
  @Metric() metric!: string;
  @OneOf(LIMIT_WINDOWS, { optional: true, description: 'Every window by default' }) per?: LimitWindow;
  @Resource() resource?: string;
  @Reason() reason!: string;
}

export class UsageQuery {
  @Resource() resource?: string;
}

export class EventsQuery extends PageQuery {
  @Metric({ optional: true }) metric?: string;
}

export class HistoryQuery {
  @Metric({ optional: true }) metric?: string;
  @Day({ optional: true, description: '29 days before `to` by default' }) from?: string;
  @Day({ optional: true, description: 'Included; today by default' }) to?: string;
}
