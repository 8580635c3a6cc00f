import { Field, type FieldOptions, Instant, Int, Nested, OneOf, Text } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';

function Rate(options: FieldOptions): PropertyDecorator {
  const accepts = (value: unknown): boolean => typeof value === 'number';
  return Field(
    { schema: { type: Number, minimum: 0, maximum: 1 }, expectation: 'a fraction', accepts },
    options,
  );
}

class PaymentsView {
  @OneOf(CURRENCIES) currency!: Currency;
  @Int({ description: 'Orders paid with money' }) payments!: number;
  @Int({ description: 'Money received, top-ups included' }) paid!: number;
  @Int({ description: 'Money sent back' }) refunded!: number;
  @Int({ description: 'paid less refunded' }) netPaid!: number;
  @Int({ description: 'Taken from the balance, less what refunds put back' }) creditSpent!: number;
}

class CurrencyStatisticsView extends PaymentsView {
  @Int() failedPayments!: number;
  @Int({ nullable: true }) averagePayment!: number | null;
  @Instant({ nullable: true }) firstPaidAt!: Date | null;
  @Instant({ nullable: true }) lastPaidAt!: Date | null;
}

class SummaryMonthView extends PaymentsView {
  @Text({ example: '2027-03' }) month!: string;
  @Int({ description: 'The part of paid that bought credit' }) topUps!: number;
  @Int({ description: 'Paid invoices with their VAT, top-ups left out' }) invoiced!: number;
  @Int({ description: 'Credit notes with their VAT, top-ups left out' }) credited!: number;
  @Int({ description: 'In invoiced, less that in credited' }) vat!: number;
}

class RevenueMonthView extends SummaryMonthView {
  @Int({ description: 'invoiced less credited and vat' }) revenue!: number;
  @Int({ description: 'The part of creditSpent that staff had granted' }) grantedCreditSpent!: number;
}

class MonthView {
  @Text({ example: '2027-03' }) month!: string;
  @OneOf(CURRENCIES) currency!: Currency;
}

class MrrMonthView extends MonthView {
  @Int({ description: "At the month's end, with VAT" }) mrr!: number;
  @Int() subscriptions!: number;
  @Int({ description: 'Paused or suspended, and not in mrr' }) heldMrr!: number;
  @Int() heldSubscriptions!: number;
}

class ChurnMonthView extends MonthView {
  @Int({ description: 'Paying ones, paused and suspended included' }) subscriptionsAtStart!: number;
  @Int({ description: "Those of them that had ended at the month's end" }) churned!: number;
  @Rate({ description: 'churned of subscriptionsAtStart' }) churnRate!: number;
  @Int() mrrAtStart!: number;
  @Int() churnedMrr!: number;
  @Rate({ description: 'churnedMrr of mrrAtStart' }) mrrChurnRate!: number;
}

class TrialMonthView extends MonthView {
  @Int() started!: number;
  @Int() converted!: number;
  @Int() lost!: number;
  @Int() undecided!: number;
  @Rate({ nullable: true, description: 'converted of converted and lost' }) conversionRate!: number | null;
}

class ReportView {
  @Text({ description: 'The zone of its months' }) timeZone!: string;
}

export class StatisticsView {
  @Nested(CurrencyStatisticsView, { list: true }) items!: CurrencyStatisticsView[];
}

export class MonthlySummaryView extends ReportView {
  @Nested(SummaryMonthView, { list: true }) items!: SummaryMonthView[];
}

export class RevenueReportView extends ReportView {
  @Nested(RevenueMonthView, { list: true }) items!: RevenueMonthView[];
}

export class MrrReportView extends ReportView {
  @Nested(MrrMonthView, { list: true }) items!: MrrMonthView[];
}

export class ChurnReportView extends ReportView {
  @Nested(ChurnMonthView, { list: true }) items!: ChurnMonthView[];
}

export class TrialReportView extends ReportView {
  @Nested(TrialMonthView, { list: true }) items!: TrialMonthView[];
}
