import { readFileSync } from 'node:fs';

/** Null if there is no such file. Windows' editors and shells add a byte-order mark or write UTF-16; both are read. */
export function readText(path: string): string | null {
  const bytes = readBytes(path);
  if (!bytes) return null;
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark === 'feff') bytes.subarray(0, bytes.length & ~1).swap16();
  return bytes.toString(mark === 'fffe' || mark === 'feff' ? 'utf16le' : 'utf8').replace(/^\uFEFF/, '');
}

export function readBytes(path: string): Buffer | null {
  try {
    return readFileSync(path);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}

/** Null if there is no such file, or it holds no JSON object. */
export function readJson(path: string): Record<string, unknown> | null {
  const text = readText(path) ?? '';
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && !Array.isArray(value)
      ? (value as Record<string, unknown> | null)
      : null;
  } catch {
    return null;
  }
}
