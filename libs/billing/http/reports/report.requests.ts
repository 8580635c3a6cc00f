import { fold, Instant, OneOf, PageQuery, Text, Uuid } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';
import { DEFAULT_MONTHS, MAX_MONTHS } from '../../domain/reports/months.js';

function YearMonth(description: string): PropertyDecorator {
  return Text({
    ...{ min: 7, max: 7, optional: true, tidy: fold, description, example: '2027-03' },
    shape: [/^2\d{3}-(0[1-9]|1[0-2])$/, 'a month from 2000-01 to 2999-12'],
  });
}

export class MonthsQuery {
  @YearMonth(`The first month. A range has ${DEFAULT_MONTHS} months by default, ${MAX_MONTHS} at most`)
  from?: string;
  @YearMonth('The last month; the present one by default') to?: string;
}

export class OwnerMonthsQuery extends MonthsQuery {
  @Uuid({ optional: true, description: "An organization's, instead of the caller's own" })
  organizationId?: string;
}

export class ReportQuery extends MonthsQuery {
  @Uuid({ optional: true }) productId?: string;
}

export class DocumentSearchQuery extends PageQuery {
  @Text({
    max: 200,
    optional: true,
    // Text copied from a table comes with tabs.
    tidy: (text) =>
      text
        .normalize('NFC')
        .replace(/[\t\n\r]+/g, ' ')
        .trim(),
    description: "Part of the owner's name or address, or of what identifies it",
  })
  q?: string;
  @OneOf(CURRENCIES, { optional: true }) currency?: Currency;
  @Instant({ optional: true, description: 'Created at or after this' }) from?: Date;
  @Instant({ optional: true, description: 'Created before this' }) to?: Date;
}
