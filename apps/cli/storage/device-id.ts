import { randomUUID } from 'node:crypto';
import { linkSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf, machineFingerprint } from '#client';
import { foldersFor } from './folders.js';
import { readText } from './read.js';

export async function deviceFingerprint(): Promise<string> {
  return (await machineFingerprint()) ?? generatedFingerprint(foldersFor().deviceId);
}

/** The prefix keeps anyone from posing as a real machine by writing its id into the file. */
export function generatedFingerprint(folders: string[]): string {
  const files = folders.map((folder) => join(folder, 'device-id'));
  const kept = (): string | undefined => files.map((file) => readText(file)?.trim()).find(Boolean);
  for (const folder of folders) if (!kept()) tryToKeep(folder, randomUUID());
  const id = kept();
  if (!id)
    throw new Error(
      `This machine has no machine id, and none can be kept in ${folders.join(' or ')}. Set BULC_HOME.`,
    );
  return fingerprintOf(`generated:${id}`);
}

/** Linking fails if the file exists, so of two first runs at once both end up with the same id. */
function tryToKeep(folder: string, id: string): void {
  const draft = join(folder, `device-id.${id}`);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, id, { mode: 0o644 });
    try {
      linkSync(draft, join(folder, 'device-id'));
    } finally {
      rmSync(draft);
    }
  } catch {
    // The next folder is tried, or another process was first.
  }
}
