/** The sandbox's composition root: the production server, with a movable clock and jobs that run on request. */
import type { INestApplication } from '@nestjs/common';
import { Queue, Sweeps } from '#platform';
import { createServer, serve } from '../../server/server.js';
import { readServerSettings } from '../../server/settings.js';
import { MovableClock } from '../movable-clock.js';
import { seedDemoData } from './demo-data.js';
import { type Launch, LAUNCH_VARIABLE, QUEUE_PATIENCE_MS, type Reply, type Task } from './messages.js';

const launch = JSON.parse(process.env[LAUNCH_VARIABLE] ?? '') as Launch;
const clock = new MovableClock(launch.clock);

async function start(): Promise<void> {
  const app = await createServer(readServerSettings(process.env), clock);
  await seedDemoData(app, launch.admin);
  // On a busy machine, closing an idle connection can cross with the client's next request on it.
  app.getHttpServer().keepAliveTimeout = 0;
  await serve(app);
  if (launch.timers) app.get(Sweeps).schedule();
  process.on('message', (task: Task & { id: number }) => void report(task.id, perform(app, task)));
}

async function perform(app: INestApplication, task: Task): Promise<void> {
  if (task.task === 'set-clock') {
    clock.state = task.clock;
    return;
  }
  if (task.task === 'run-jobs') await app.get(Sweeps).runAll();
  await app.get(Queue).drain(task.task === 'run-jobs' ? QUEUE_PATIENCE_MS : task.patienceMs);
}

/** Answers whether the work succeeded, once the sandbox has been told. */
async function report(id: number, work: Promise<void>): Promise<boolean> {
  const reply: Reply = await work.then(
    () => ({ id }),
    (error: unknown) => ({ id, error: error instanceof Error ? error.message : String(error) }),
  );
  await new Promise((resolve) => process.send?.(reply, resolve));
  return reply.error === undefined;
}

// If the sandbox itself is killed, nobody else would stop this process.
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
void report(0, start()).then((hasStarted) => hasStarted || process.exit(1));
