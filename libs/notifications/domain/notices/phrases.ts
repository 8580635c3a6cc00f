import { type Currency, type Language, moneyIn, timeIn } from '#platform/domain';
import type { Wording } from '../letters.js';
import type { Bill, Facts, Licensed, NoticeKind } from './notice.js';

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
    return [...lines, ...(credit > 0 ? [used] : [])]
      .map(({ description, amount }) => `- ${description}: ${this.money({ amount, currency })}`)
      .join('\n');
  }

  /** Labelled values, one a line. Those that are null are left out. */
  rows(...rows: [ko: string, en: string, value: string | null][]): string {
    return rows.flatMap(([ko, en, value]) => (value === null ? [] : `${this.pick(ko, en)}: ${value}`)).join('\n');
  }
}

export type Writers<Kinds extends NoticeKind> = { [Kind in Kinds]: (facts: Facts[Kind], say: Phrases) => Wording };

export function wording(subject: string, ...paragraphs: string[]): Wording {
  return { subject, text: paragraphs.filter((paragraph) => paragraph !== '').join('\n\n') };
}
