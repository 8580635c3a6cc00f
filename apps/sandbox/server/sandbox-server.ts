/** The sandbox's composition root: the production server, with a movable clock and jobs that run on request. */
import type { NestExpressApplication } from '@nestjs/platform-express';
import { Queue, Sweeps } from '#platform';
import { createServer, serve } from '../../server/server.js';
import { readServerSettings } from '../../server/settings.js';
import { MovableClock } from '../movable-clock.js';
import { seedDemoData } from './demo-data.js';
import { type Launch, LAUNCH_VARIABLE, QUEUE_PATIENCE_MS, type Reply, type Task } from './messages.js';

export class SandboxServer {
  private constructor(
    readonly app: NestExpressApplication,
    private readonly clock: MovableClock,
  ) {}

  static async start(environment: NodeJS.ProcessEnv): Promise<SandboxServer> {
    const launch = JSON.parse(environment[LAUNCH_VARIABLE] ?? '') as Launch;
    const clock = new MovableClock(launch.clock);
    const app = await createServer(readServerSettings(environment), clock);
    await seedDemoData(app, launch.admin);
    // On a busy machine, closing an idle connection can cross with the client's next request on it.
    app.getHttpServer().keepAliveTimeout = 0;
    await serve(app);
    if (launch.timers) app.get(Sweeps).schedule();
    return new SandboxServer(app, clock);
  }

  async perform(task: Task): Promise<void> {
    if (task.task === 'set-clock') {
      this.clock.state = task.clock;
      return;
    }
    if (task.task === 'run-jobs') await this.app.get(Sweeps).runAll();
    await this.app.get(Queue).drain(task.task === 'run-jobs' ? QUEUE_PATIENCE_MS : task.patienceMs);
  }
}

/** Answers whether the work succeeded, once the sandbox has been told. */
export async function report(id: number, work: Promise<unknown>): Promise<boolean> {
  const reply: Reply = await work.then(
    () => ({ id }),
    (error: unknown) => ({ id, error: error instanceof Error ? error.message : String(error) }),
  );
  await new Promise((resolve) => process.send?.(reply, resolve));
  return reply.error === undefined;
}
