import { randomUUID } from 'node:crypto';
import { hash, verify } from '@node-rs/argon2';

/** The library's algorithm is argon2id. These costs are 19 MiB and two passes. */
const COSTS = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

let decoy: Promise<string> | undefined;

export function hashPassword(password: string): Promise<string> {
  return hash(password, COSTS);
}

/** Takes as long without a stored hash as with one, so that timing does not tell who has an account. */
export async function passwordMatches(stored: string | null | undefined, password: string): Promise<boolean> {
  decoy ??= hashPassword(randomUUID());
  const matches = await verify(stored ?? (await decoy), password);
  return matches && typeof stored === 'string';
}
