import { after, type Clock, type EpochMs } from './korean-time.js';
import { TossError } from './toss-error.js';

export interface Answer {
  status: number;
  body: object | undefined;
}

export interface IdempotencyRecord {
  scope: string;
  answer: Answer;
  expiresAt: EpochMs;
}

/** The body is left out on purpose: Toss does not compare it. */
export function idempotencyScope(mId: string, url: string, key: string): string {
  if (key.length === 0 || key.length > 300) {
    throw new TossError('INVALID_IDEMPOTENCY_KEY', 'Idempotency-Key must be 1 to 300 characters.');
  }
  return JSON.stringify([mId, url, key]);
}

export class Idempotency {
  private readonly records: Map<string, IdempotencyRecord>;
  private readonly running = new Set<string>();

  constructor(
    saved: IdempotencyRecord[],
    private readonly now: Clock,
    private readonly onChange: () => void,
  ) {
    this.records = new Map(saved.map((record) => [record.scope, record]));
  }

  replay(scope: string): Answer | undefined {
    if (this.running.has(scope)) {
      throw new TossError(
        'IDEMPOTENT_REQUEST_PROCESSING',
        'The first request with this key is still running.',
      );
    }
    const record = this.records.get(scope);
    return record && this.now() < record.expiresAt ? record.answer : undefined;
  }

  /** Records the answer at once, so that no saved state holds the work without it. */
  hold(scope: string, answer: Answer): void {
    this.running.add(scope);
    this.records.set(scope, { scope, answer, expiresAt: after(this.now(), { days: 15 }) });
    this.onChange();
  }

  release(scope: string): void {
    this.running.delete(scope);
  }

  forgetExpired(): void {
    const now = this.now();
    for (const { scope, expiresAt } of this.records.values()) {
      if (now >= expiresAt) this.records.delete(scope);
    }
  }

  snapshot(): IdempotencyRecord[] {
    return [...this.records.values()];
  }
}
