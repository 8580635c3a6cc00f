import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersFor } from './folders.js';
import { readJson } from './read.js';

/** Times are in epoch seconds. */
export interface MachineState {
  /** The latest time that the clock has shown or the server has signed. */
  latestSeen: number;
  /** The latest time that the server has signed. */
  latestSigned: number;
  /** What the server called itself at the last sign-in. */
  issuer?: string;
}

export function readState(): MachineState {
  const { latestSeen, latestSigned, issuer } = readJson(join(foldersFor().user, 'state.json')) ?? {};
  return {
    latestSeen: Number(latestSeen) || 0,
    latestSigned: Number(latestSigned) || 0,
    issuer: typeof issuer === 'string' ? issuer : undefined,
  };
}

/** Replaced by a plain rename: this is on `verify`'s path, where loading a library and an fsync cost too much. */
export function updateState(changes: Partial<MachineState>): void {
  const folder = foldersFor().user;
  const draft = join(folder, `state.${randomUUID()}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(draft, JSON.stringify({ ...readState(), ...changes }), { mode: 0o600 });
  renameSync(draft, join(folder, 'state.json'));
}
