import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Flags, usageError } from '../program.js';
import { foldersFor } from '../storage/folders.js';

/** The code becomes a folder's name, so nothing else may pass for one. */
export function checkedProduct(typed: unknown): string {
  const code = typeof typed === 'string' ? typed.normalize('NFKC').trim() : '';
  if (/^[A-Za-z0-9][\w.-]{0,31}$/.test(code)) return code;
  throw usageError(
    code
      ? 'A product code has up to 32 letters, digits, dots, hyphens and underscores.'
      : '--product is required.',
  );
}

/** `--out`, or else the product's folder, which is found in any letter case. */
export function sessionPath({ out }: Flags, productCode: unknown): string {
  if (out !== undefined) return resolve(out);
  const code = checkedProduct(productCode);
  return pathIn(productFolders().find((name) => name.toUpperCase() === code.toUpperCase()) ?? code);
}

export function defaultSessionPaths(): string[] {
  return productFolders().map(pathIn);
}

function productFolders(): string[] {
  const { sessions } = foldersFor();
  return existsSync(sessions) ? readdirSync(sessions) : [];
}

function pathIn(productFolder: string): string {
  return join(foldersFor().sessions, productFolder, 'session.json');
}
