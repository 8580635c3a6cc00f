import { randomBytes } from 'node:crypto';
import { Conflict, NotFound, plus } from '#platform/domain';

/** GONE: it answered 410. */
export const DISABLED_REASONS = ['STAFF', 'GONE'] as const;
export type DisabledReason = (typeof DISABLED_REASONS)[number];

export interface FormerSecret {
  sealed: string;
  /** ISO 8601, since it is stored as JSON. */
  signsUntil: string;
}

export interface Secrets {
  sealedSecret: string;
  /** Newest first. */
  formerSecrets: FormerSecret[];
}

export interface Endpoint extends Secrets {
  id: string;
  url: string;
  description: string | null;
  /** Filters: event types, groups such as `license.*`, or `*`. */
  events: string[];
  isActive: boolean;
  disabledReason: DisabledReason | null;
  createdAt: Date;
  updatedAt: Date;
}

export const DEFAULT_OVERLAP_HOURS = 24;
const MAX_FORMER_SECRETS = 4;

export function newSecret(): string {
  return `whsec_${randomBytes(32).toString('base64')}`;
}

/** Every filter that lets this type through. */
export function filtersFor(type: string): string[] {
  return [type, type.replace(/\..*/, '.*'), '*'];
}

/** The former secrets that still sign. */
export function overlapping(formerSecrets: FormerSecret[], now: Date): FormerSecret[] {
  return formerSecrets.filter(({ signsUntil }) => now < new Date(signsUntil));
}

/**
 * Earlier secrets sign on too, so that rotating twice by mistake locks no receiver out. None outlasts
 * the new overlap, so that an overlap of 0 ends them all.
 */
export function rotated(secrets: Secrets, sealedSecret: string, overlapHours: number, now: Date): Secrets {
  const end = plus(now, { hours: overlapHours }).toISOString();
  const all = [{ sealed: secrets.sealedSecret, signsUntil: end }, ...secrets.formerSecrets];
  const formerSecrets = overlapping(
    all.map(({ sealed, signsUntil }) => ({ sealed, signsUntil: signsUntil < end ? signsUntil : end })),
    now,
  );
  if (formerSecrets.length <= MAX_FORMER_SECRETS) return { sealedSecret, formerSecrets };
  const message = `${MAX_FORMER_SECRETS} former secrets still sign. Wait for one to end, or end them all with overlapHours 0.`;
  throw new Conflict('TOO_MANY_WEBHOOK_SECRETS', message);
}

export function assertActive({ isActive }: Pick<Endpoint, 'isActive'>): void {
  if (!isActive)
    throw new Conflict('WEBHOOK_ENDPOINT_DISABLED', 'The endpoint is disabled. Enable it first.');
}

export function endpointNotFound(id: string): NotFound {
  return new NotFound('WEBHOOK_ENDPOINT_NOT_FOUND', `No webhook endpoint has the id ${id}.`);
}
