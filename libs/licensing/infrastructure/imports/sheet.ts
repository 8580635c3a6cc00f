import { setImmediate as nextTurn } from 'node:timers/promises';
import { parse } from 'csv-parse';
import { quoted, tidyCell } from '../../domain/imports/cells.js';
import { missingColumns } from '../../domain/imports/columns.js';
import { type Encoding, encodingOf, textOf, whyNotText } from './decoding.js';

export const DELIMITERS = [',', ';', '\t', '|'] as const;
type Delimiter = (typeof DELIMITERS)[number];

const HEADER_WITHIN_ROWS = 100;
const MAX_ROW_CHARACTERS = 256 * 1024;

export interface SheetRow {
  /** Where it starts, as a text editor counts. */
  line: number;
  cells: string[];
}

/** Nothing from this line on can be read. */
export class BrokenFile extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** A file whose header has been found. Only its bytes are kept: rows are parsed as they are asked for. */
export class Sheet {
  private constructor(
    private readonly bytes: Buffer,
    readonly encoding: Encoding,
    readonly delimiter: Delimiter,
    readonly header: SheetRow,
    readonly aboveHeader: SheetRow[],
  ) {}

  /** The delimiter is the one that makes a header appear, so a title or Excel's `sep=` line cannot mislead. */
  static async open(bytes: Buffer): Promise<Sheet> {
    const refusal = whyNotText(bytes);
    if (refusal) throw new BrokenFile(1, refusal);
    const encoding = encodingOf(bytes);
    let halfHeader: SheetRow | undefined;
    for (const delimiter of DELIMITERS) {
      const rows = await firstRows(rowsOf(textOf(bytes, encoding), delimiter, 1));
      const lacking = rows.map(({ cells }) => missingColumns(cells).length);
      const header = rows[lacking.indexOf(0)];
      if (header) return new Sheet(bytes, encoding, delimiter, header, rows.slice(0, lacking.indexOf(0)));
      halfHeader ??= rows[lacking.indexOf(1)];
    }
    if (!halfHeader)
      throw new BrokenFile(
        1,
        `No header was found in the first ${HEADER_WITHIN_ROWS} rows, read as ${encoding}. ` +
          'Add one such as email,planCode,validFrom,validUntil, with commas, semicolons or tabs.',
      );
    const { line, cells } = halfHeader;
    const found = cells.slice(0, 20).map(quoted).join(', ');
    throw new BrokenFile(line, `The header has no ${missingColumns(cells).join()} column. It has ${found}.`);
  }

  /** The rows below the header that are not empty, some hundreds at a time. */
  async *batches(): AsyncGenerator<SheetRow[]> {
    const { line } = this.header;
    for await (const rows of rowsOf(textOf(this.bytes, this.encoding), this.delimiter, line))
      yield rows.filter((row) => row.line > line);
  }
}

async function firstRows(batches: AsyncGenerator<SheetRow[]>): Promise<SheetRow[]> {
  const rows: SheetRow[] = [];
  try {
    for await (const batch of batches) {
      rows.push(...batch.slice(0, HEADER_WITHIN_ROWS - rows.length));
      if (rows.length === HEADER_WITHIN_ROWS) break;
    }
  } catch (error) {
    // The delimiter may be the wrong one. With the right one, the rows' own reading reports this.
    if (!(error instanceof BrokenFile)) throw error;
  }
  return rows;
}

/** Lets the event loop turn after each piece of text, so that a large file holds up no other request. */
async function* rowsOf(
  text: Iterable<string>,
  delimiter: string,
  fromLine: number,
): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  let [lastLine, emptyLines, unfinished] = [fromLine - 1, 0, 0];
  const parser = parse({
    ...{ delimiter, record_delimiter: '\n', from_line: fromLine, ltrim: true },
    ...{ relax_quotes: true, relax_column_count: true, skip_empty_lines: true },
    on_record: (record: string[], { lines, empty_lines }) => {
      const line = lines - (record.join('').match(/\n/g)?.length ?? 0);
      [lastLine, emptyLines] = [lines, empty_lines];
      const cells = record.map(tidyCell);
      if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
      return null;
    },
  });
  const nextLine = (): number => lastLine + 1 + parser.info.empty_lines - emptyLines;
  // With these options, an open quote at the end is the only thing that the parser refuses.
  const failure = new Promise<boolean>((resolve) => {
    parser.on('error', () => resolve(true)).on('finish', () => resolve(false));
  });

  for (const piece of text) {
    const started = nextLine();
    parser.write(piece);
    await nextTurn();
    yield rows.splice(0);
    unfinished = nextLine() === started ? unfinished + piece.length : 0;
    if (unfinished > MAX_ROW_CHARACTERS)
      throw new BrokenFile(started, 'This row is longer than 256 KB. Look for a quote that is never closed.');
  }
  parser.end();
  const failed = await failure;
  yield rows;
  if (failed) throw new BrokenFile(nextLine(), 'A quote opens in this row and is never closed.');
}
