import { createReadStream } from 'node:fs';
import { type ImportOptions, type ImportProgress, LicenseImports, MAX_IMPORT_MEGABYTES } from '#licensing';
import { withWholeServer } from './operator.js';

const PROGRESS_EVERY_MS = 1000;

export async function importLicenses(path: string, options: ImportOptions): Promise<void> {
  const bytes = await readInput(path);
  const report = await withWholeServer('import', (app) =>
    app.get(LicenseImports).run(bytes, { ...options, onProgress: progressPrinter() }),
  );
  console.log(JSON.stringify(report, null, 2));

  const { errors, errorCount, imported, waiting, alreadyImported, warningCount } = report;
  for (const { line, message } of errors) console.error(`Line ${line}: ${message}`);
  if (errorCount > 0) {
    console.error(`Nothing was imported. Errors: ${errorCount}, of which ${errors.length} are listed.`);
    process.exitCode = 1;
  } else {
    console.error(
      `${report.dryRun ? 'Would import' : 'Imported'}: ${imported}, of which ${waiting} wait for a sign-up. ` +
        `Already imported: ${alreadyImported}. Warnings: ${warningCount}.`,
    );
  }
}

async function readInput(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === '-'
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_IMPORT_MEGABYTES * 1024 * 1024)
        throw new Error(`it is larger than ${MAX_IMPORT_MEGABYTES} MB. Split it`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${(error as Error).message}.`, { cause: error });
  }
  return Buffer.concat(chunks);
}

/** A line a second, and one as each stage ends. */
function progressPrinter(): (progress: ImportProgress) => void {
  let printedAt = performance.now();
  return ({ stage, rows, total }) => {
    if (rows !== total && performance.now() - printedAt < PROGRESS_EVERY_MS) return;
    printedAt = performance.now();
    console.error(`Rows ${stage}: ${rows}${total === undefined ? '' : ` of ${total}`}`);
  };
}
