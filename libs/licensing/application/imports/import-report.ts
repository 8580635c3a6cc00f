import type { Column } from '../../domain/imports/columns.js';
import type { DateOrder } from '../../domain/imports/dates.js';
import type { Finding, Findings } from '../../domain/imports/findings.js';
import type { Term } from '../../domain/imports/term.js';
import type { Encoding } from '../../infrastructure/imports/decoding.js';

export interface ImportProgress {
  stage: 'read' | 'stored';
  rows: number;
  /** Unknown until the whole file is read. */
  total?: number;
}

export interface ImportOptions {
  dryRun?: boolean;
  dateOrder?: DateOrder;
  onProgress?: (progress: ImportProgress) => void;
}

export interface Notes {
  errors: Findings;
  warnings: Findings;
}

export interface PreviewRow extends Term {
  line: number;
  email: string;
  planCode: string;
  seats: number;
}

/** How the file was understood. */
export interface FileReading {
  encoding: Encoding;
  delimiter: string;
  headerLine: number;
  timeZone: string;
  columns: { heading: string; readAs: Column | null }[];
  rows: number;
  firstRows: PreviewRow[];
}

/** After a dry run, the counts say what a real one would do. With any error they are all 0. */
export interface ImportCounts {
  imported: number;
  issued: number;
  waiting: number;
  alreadyImported: number;
  duplicates: number;
  leftOut: number;
}

export interface ImportReport extends ImportCounts {
  dryRun: boolean;
  importId: string | null;
  errors: Finding[];
  errorCount: number;
  warnings: Finding[];
  warningCount: number;
  file: FileReading | null;
}
