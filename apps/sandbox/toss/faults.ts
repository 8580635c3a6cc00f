import { z } from 'zod';
import { TossError } from './toss-error.js';

// Node fires a longer timer at once.
const LONGEST_DELAY_MS = 2 ** 31 - 1;

export const faultRequest = z.object({
  operation: z.enum(['confirm', 'charge', 'cancel', 'lookup']),
  fault: z.enum(['decline', 'error', 'drop-response', 'delay']).optional(),
  times: z.int().min(0).default(1),
  delayMs: z.int().min(0).max(LONGEST_DELAY_MS).optional(),
});
export type Fault = z.infer<typeof faultRequest>;
export type Operation = Fault['operation'];

export class Faults {
  private waiting: Fault[] = [];

  set(request: Fault): void {
    if (request.times === 0) {
      this.waiting = this.waiting.filter(({ operation }) => operation !== request.operation);
      return;
    }
    if (!request.fault) throw new TossError('INVALID_REQUEST', 'fault: required unless times is 0');
    if (request.fault === 'delay' && request.delayMs === undefined) {
      throw new TossError('INVALID_REQUEST', 'delayMs: required for a delay');
    }
    this.waiting.push({ ...request });
  }

  list(): readonly Fault[] {
    return this.waiting;
  }

  take(operation: Operation): Fault | undefined {
    const next = this.waiting.find((fault) => fault.operation === operation);
    if (next) next.times -= 1;
    this.waiting = this.waiting.filter(({ times }) => times > 0);
    return next;
  }
}
