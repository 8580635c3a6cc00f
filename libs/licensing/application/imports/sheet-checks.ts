import { quoted, wordOf } from '../../domain/imports/cells.js';
import { type Layout, namesATime } from '../../domain/imports/columns.js';
import { looksLikeDate } from '../../domain/imports/dates.js';
import type { Sheet, SheetRow } from '../../infrastructure/imports/sheet.js';
import type { PlanCodes } from './import-plans.js';
import type { Notes } from './import-report.js';

const TOTAL_OR_COMMENT = /^(?:#(?![A-Z/]+[!?0]|N\/A|#)|(?:grand |sub)?totals?\b|sum\b|합 ?계|총|소 ?계|계$)/i;
const DATE_COLUMNS = ['validFrom', 'validUntil'] as const;

/** Finds what would be lost without a word if each row's known cells were simply read. */
export class SheetChecks {
  private readonly headings: string[];
  private readonly missingDates: string[];
  /** While a date column is missing: the columns that were read, or that have been reported. */
  private readonly accountedFor: Set<number>;
  private readonly codesSeen = new Set<string>();

  constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    private readonly plans: PlanCodes,
    private readonly notes: Notes,
  ) {
    this.headings = sheet.header.cells;
    this.missingDates = DATE_COLUMNS.filter((column) => layout[column] === undefined);
    this.accountedFor = new Set(Object.values(layout));
  }

  checkHeader(): void {
    const { header, aboveHeader } = this.sheet;
    for (const { line } of aboveHeader.filter(({ cells }) => this.isLicense(cells)))
      this.notes.errors.add(line, `This row is above the header. Move it below line ${header.line}.`);
    if (this.headings.some((heading) => /\w@[\w-]+\.\w/.test(heading)))
      this.notes.errors.add(
        header.line,
        'The header runs into the rows: the line breaks are lost. With curl, send the file with --data-binary.',
      );
    else this.findUnreadDates(this.headings, namesATime);
  }

  /** Answers whether the row is to be read as a licence. */
  admit({ line, cells }: SheetRow): boolean {
    if (this.headings.every((heading, index) => wordOf(heading) === wordOf(cells[index] ?? ''))) return false;
    const planCode = cells[this.layout.planCode ?? 0] ?? '';
    const isAside = !this.plans.has(planCode) && !cells.some((cell) => cell.includes('@'));
    if (isAside && TOTAL_OR_COMMENT.test(cells.find((cell) => cell !== '') ?? '')) {
      this.notes.warnings.add(line, 'Passed over as a total or a comment.');
      return false;
    }
    const fault = this.faultOf(cells);
    if (fault) {
      this.notes.errors.add(line, fault);
      return false;
    }
    this.findUnreadDates(cells, looksLikeDate);
    const cutOff = DATE_COLUMNS.filter((column) => (this.layout[column] ?? -1) >= cells.length);
    if (cutOff.length > 0)
      this.notes.warnings.add(line, `The row stops before ${cutOff.join(' and ')}, read as empty.`);
    this.checkZeros(line, planCode);
    return true;
  }

  private faultOf(cells: string[]): string | undefined {
    const { delimiter } = this.sheet;
    if (cells.slice(this.headings.length).some((cell) => cell !== ''))
      return `The row has ${cells.length} cells and the header ${this.headings.length}. Put quotes around a value that contains ${quoted(delimiter)}.`;
    const swallowsRow = (cell: string): boolean =>
      cell.includes('\n') &&
      cell
        .split('\n')
        .slice(1)
        .some(
          (text) => text.includes('@') && text.split(delimiter).some((part) => this.plans.has(part.trim())),
        );
    return cells.some(swallowsRow)
      ? 'A quote opens in this row and takes in the rows below. Close or remove it.'
      : undefined;
  }

  private isLicense(cells: string[]): boolean {
    const [email = '', planCode = ''] = [cells[this.layout.email ?? 0], cells[this.layout.planCode ?? 0]];
    return email.includes('@') && this.plans.has(planCode);
  }

  /** Empty dates have a meaning, so a date column under a wrong name must not pass for a missing one. */
  private findUnreadDates(cells: string[], isDate: (cell: string) => boolean): void {
    if (this.missingDates.length === 0) return;
    for (const [index, cell] of cells.entries()) {
      if (this.accountedFor.has(index) || !isDate(cell)) continue;
      this.accountedFor.add(index);
      const missing = this.missingDates.join(' or ');
      this.notes.errors.add(
        this.sheet.header.line,
        `Column ${index + 1}, ${quoted(this.headings[index] ?? '')}, seems to be about dates, and the file has no ${missing}. ` +
          `Rename it, or add an empty column named ${this.missingDates.join(' and one named ')} to have it ignored.`,
      );
    }
  }

  private checkZeros(line: number, code: string): void {
    if (!this.plans.has(code) || this.codesSeen.has(code)) return;
    this.codesSeen.add(code);
    const padded = this.plans.paddedFrom(code);
    if (padded)
      this.notes.warnings.add(
        line,
        `planCode ${code} is read as written, though a spreadsheet shows ${padded} so too.`,
      );
  }
}
