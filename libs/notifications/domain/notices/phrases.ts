import type { Line } from '#billing';
import { type Currency, type Language, moneyIn, timeIn } from '#platform/domain';
import type { Wording } from '../letters.js';
import type { Bill, Facts, Licensed, Names, NoticeKind } from './notice.js';

/** A line holds only a plan's name or a coupon's code, which does not say why it is there. */
const LINE_LABELS: Record<Line['kind'], Names | null> = {
  CHARGE: null,
  UNUSED_TIME: { ko: '미사용 기간', en: 'Unused time' },
  PRORATION: { ko: '요금제 변경 차액', en: 'Plan change' },
  DISCOUNT: { ko: '할인', en: 'Discount' },
};

/** The pieces that letters are made of, in one language. */
export class Phrases {
  constructor(
    readonly language: Language,
    private readonly timeZone: string,
  ) {}

  pick(ko: string, en: string): string {
    return this.language === 'ko' ? ko : en;
  }

  time(iso: string): string {
    return timeIn(this.language, new Date(iso), this.timeZone);
  }

  money({ amount, currency }: { amount: number; currency: Currency }): string {
    return moneyIn(this.language, amount, currency);
  }

  title({ product, plan }: Licensed): string {
    const name = product[this.language];
    return plan.includes(name) ? plan : `${name} ${plan}`;
  }

  within(days: number): string {
    return this.pick(`${days}일 안에`, days === 1 ? 'in 1 day' : `in ${days} days`);
  }

  items({ lines, credit, currency }: Bill): string {
    const used = { description: this.pick('크레딧 사용', 'From your balance'), amount: -credit };
    const labelled = lines.map(({ kind, description, amount }) => {
      const label = LINE_LABELS[kind]?.[this.language];
      return { description: label ? `${label} (${description})` : description, amount };
    });
    return [...labelled, ...(credit > 0 ? [used] : [])]
      .map(({ description, amount }) => `- ${description}: ${this.money({ amount, currency })}`)
      .join('\n');
  }

  /** Labelled values, one a line. Those that are null are left out. */
  rows(...rows: [ko: string, en: string, value: string | null][]): string {
    return rows
      .flatMap(([ko, en, value]) => (value === null ? [] : `${this.pick(ko, en)}: ${value}`))
      .join('\n');
  }
}

export type Writers<Kinds extends NoticeKind> = {
  [Kind in Kinds]: (facts: Facts[Kind], say: Phrases) => Wording;
};

export function wording(subject: string, ...paragraphs: string[]): Wording {
  return { subject, text: paragraphs.filter((paragraph) => paragraph !== '').join('\n\n') };
}
