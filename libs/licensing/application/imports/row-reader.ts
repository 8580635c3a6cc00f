import { quoted, Unreadable } from '../../domain/imports/cells.js';
import type { Column, Layout } from '../../domain/imports/columns.js';
import { type DateRules, meansNoEnd, readDate, readTimeZone } from '../../domain/imports/dates.js';
import { type Term, termAt, type WrittenTerm } from '../../domain/imports/term.js';
import type { UsageCategory } from '../../domain/policy.js';
import { readAddress, readSeats, readStanding, readUsageCategory } from './cell-values.js';
import type { ImportPlan, PlanCodes } from './import-plans.js';

const DATES_REMEMBERED = 20_000;

export interface ImportRow {
  email: string;
  plan: ImportPlan;
  written: WrittenTerm;
  term: Term;
  seats: number;
  usageCategory: UsageCategory;
  licenseId: string;
}

export type Reading = { row: ImportRow } | { leftOut: string } | { error: string };

/** Turns the cells of one row into a licence to issue, or says all that is wrong with them. */
export class RowReader {
  /** Time zones are slow, and a file has few different dates. */
  private readonly dates = new Map<string, Date>();

  constructor(
    private readonly layout: Layout,
    private readonly plans: PlanCodes,
    private readonly rules: DateRules,
    private readonly now: Date,
  ) {}

  cell(cells: string[], column: Column): string {
    return cells[this.layout[column] ?? -1] ?? '';
  }

  read(cells: string[]): Reading {
    const problems: string[] = [];
    const value = <T>(column: Column, read: (text: string) => T): T | undefined => {
      const text = this.cell(cells, column);
      try {
        if (text !== '') return read(text);
        if (column === 'email' || column === 'planCode') problems.push(`${column} is empty.`);
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        problems.push(`${column} ${quoted(text)} ${error.message}.`);
      }
      return undefined;
    };

    const standing = value('status', readStanding);
    if (standing === 'withdrawn') return { leftOut: `its status is ${this.cell(cells, 'status')}` };
    if (this.cell(cells, 'ownerType').toUpperCase() === 'ORG')
      return { leftOut: "an organization's licence cannot be imported" };

    const email = value('email', readAddress);
    const plan = value('planCode', (code) => this.plans.withCode(code));
    if (plan?.isFreePlan) return { leftOut: 'every user gets the free plan without an import' };
    value('productCode', (code) => {
      if (plan && code.toUpperCase() !== plan.policy.productCode.toUpperCase())
        throw new Unreadable(`is not the plan's product, which is ${plan.policy.productCode}`);
    });
    const zone = value('timeZone', readTimeZone);
    const isEndless = meansNoEnd(this.cell(cells, 'validUntil'));
    const validFrom = value('validFrom', (text) => this.date(text, 'start', zone)) ?? null;
    const validUntil = isEndless
      ? null
      : (value('validUntil', (text) => this.date(text, 'end', zone)) ?? null);
    const seats = value('seats', readSeats) ?? 1;
    const usageCategory = value('usageCategory', readUsageCategory) ?? 'COMMERCIAL';
    if (validFrom && validUntil && validUntil <= validFrom)
      problems.push('validUntil is not after validFrom.');
    if (email === undefined || !plan || problems.length > 0) return { error: problems.join(' ') };

    const written = {
      validFrom,
      validUntil,
      isEndless: isEndless && plan.policy.licenseType !== 'PERPETUAL',
    };
    const term = termAt(written, plan.policy, this.now);
    if (standing === 'expired' && (term.validUntil === null || term.validUntil > this.now))
      return {
        error: 'status says that it has expired, but its dates do not. Give the day on which it ended.',
      };
    const licenseId = this.cell(cells, 'licenseId').toLowerCase();
    return { row: { email, plan, written, term, seats, usageCategory, licenseId } };
  }

  private date(text: string, edge: 'start' | 'end', timeZone?: string): Date {
    const key = `${edge} ${timeZone ?? ''} ${text}`;
    const rules = timeZone === undefined ? this.rules : { ...this.rules, timeZone, zoneIsStated: true };
    const date = this.dates.get(key) ?? readDate(text, edge, rules);
    if (this.dates.size < DATES_REMEMBERED) this.dates.set(key, date);
    return date;
  }
}
