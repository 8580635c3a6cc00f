import type { ClockState } from '../movable-clock.js';

/** What a server process is told when it starts, in this environment variable. */
export const LAUNCH_VARIABLE = 'BULC_SANDBOX_LAUNCH';

/** Only a job that hangs should ever use this up, however busy the machine. */
export const QUEUE_PATIENCE_MS = 60_000;

export interface Launch {
  clock: ClockState;
  admin: { email: string; password: string };
  timers: boolean;
}

export type Task =
  | { task: 'set-clock'; clock: ClockState }
  | { task: 'run-jobs' }
  | { task: 'flush-queue'; patienceMs: number };

/** The answer to the task with that id. Starting up is task 0. */
export interface Reply {
  id: number;
  error?: string;
}
