import { Flag, fold, Instant, Int, Nested, OneOf, PageQuery, Strict, Text, Uuid } from '#platform';
import type { Column } from '../../domain/imports/columns.js';
import { DATE_ORDERS, type DateOrder } from '../../domain/imports/dates.js';
import { MAX_FINDINGS } from '../../domain/imports/findings.js';
import { USAGE_CATEGORIES, type UsageCategory } from '../../domain/policy.js';
import { type Encoding, ENCODINGS } from '../../infrastructure/imports/decoding.js';
import { DELIMITERS } from '../../infrastructure/imports/sheet.js';

/** Strict, so that a misspelt `dryRun` does not import. */
@Strict()
export class ImportQuery {
  @Flag({ optional: true, exact: true, description: 'Check the file and store nothing' }) dryRun?: boolean;
  @OneOf(DATE_ORDERS, { optional: true, description: 'How to read 03/04/2027, which is otherwise refused' })
  dateOrder?: DateOrder;
}

class ImportFindingView {
  @Int({ description: 'Where the row starts in the file, from 1' }) line!: number;
  @Text() message!: string;
}

class ImportColumnView {
  @Text() heading!: string;
  @Text({ nullable: true, description: 'Null if it is ignored', example: 'validUntil' })
  readAs!: Column | null;
}

class ImportRowView {
  @Int() line!: number;
  @Text() email!: string;
  @Text() planCode!: string;
  @Instant() validFrom!: Date;
  @Instant({ nullable: true }) validUntil!: Date | null;
  @Int() seats!: number;
}

class ImportFileView {
  @OneOf(ENCODINGS) encoding!: Encoding;
  @OneOf(DELIMITERS) delimiter!: string;
  @Int() headerLine!: number;
  @Text({ description: 'Of dates that name none' }) timeZone!: string;
  @Nested(ImportColumnView, { list: true }) columns!: ImportColumnView[];
  @Int() rows!: number;
  @Nested(ImportRowView, { list: true, description: 'The first ten good rows' }) firstRows!: ImportRowView[];
}

export class ImportReportView {
  @Flag() dryRun!: boolean;
  @Uuid({ nullable: true, description: 'Null if nothing was stored' }) importId!: string | null;
  @Int({ description: 'issued + waiting. In a dry run, what a real one would import; 0 with any error' })
  imported!: number;
  @Int() issued!: number;
  @Int({ description: 'Rows whose address has no account yet' }) waiting!: number;
  @Int() alreadyImported!: number;
  @Int({ description: 'Rows that repeat another of this file' }) duplicates!: number;
  @Int({ description: 'Rows that give no licence; each has a warning' }) leftOut!: number;
  @Nested(ImportFindingView, { list: true, description: `The first ${MAX_FINDINGS} of errorCount` })
  errors!: ImportFindingView[];
  @Int() errorCount!: number;
  @Nested(ImportFindingView, { list: true, description: `The first ${MAX_FINDINGS} of warningCount` })
  warnings!: ImportFindingView[];
  @Int() warningCount!: number;
  @Nested(ImportFileView, {
    nullable: true,
    description: 'How the file was read; null without a usable header',
  })
  file!: ImportFileView | null;
}

export class WaitingLicenseQuery extends PageQuery {
  @Text({ max: 254, optional: true, tidy: (text) => fold(text).toLowerCase() }) email?: string;
  @Text({ max: 254, optional: true, tidy: fold, description: 'Part of the address' }) q?: string;
  @Uuid({ optional: true }) planId?: string;
  @Uuid({ optional: true }) importId?: string;
}

export class WaitingLicenseView {
  @Uuid() id!: string;
  @Text() email!: string;
  @Text() productCode!: string;
  @Uuid() planId!: string;
  @Text() planCode!: string;
  @Text() planName!: string;
  @Instant({ nullable: true, description: 'Null: from the sign-up' }) validFrom!: Date | null;
  @Instant({ nullable: true, description: "Null: after the plan's duration, unless isEndless" })
  validUntil!: Date | null;
  @Flag() isEndless!: boolean;
  @Int() seats!: number;
  @OneOf(USAGE_CATEGORIES) usageCategory!: UsageCategory;
  @Uuid() importId!: string;
  @Int() line!: number;
  @Instant() createdAt!: Date;
}
