import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Launch, LAUNCH_VARIABLE, type Reply, type Task } from './messages.js';

export type Fork = (environment: NodeJS.ProcessEnv) => ChildProcess;

interface Options {
  environment: NodeJS.ProcessEnv;
  launch: () => Launch;
  fork?: Fork;
  onLog?: (line: string) => void;
}

const RESTART_DELAY_MS = 200;

/** Runs the server as a child process, and starts another whenever it dies. */
export class ServerProcess {
  isReady = false;
  private child: ChildProcess | undefined;
  private running = Promise.resolve();
  private stopped = false;
  private lastTaskId = 0;
  private readonly waiting = new Map<number, (error?: string) => void>();

  constructor(private readonly options: Options) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  async start(): Promise<void> {
    await (this.running = this.spawn());
  }

  /** Waits for a restart that is under way. */
  async ask(task: Task): Promise<void> {
    await this.running;
    const id = ++this.lastTaskId;
    const reply = this.replyTo(id);
    this.child?.send({ ...task, id }, (error) => {
      if (error) this.waiting.get(id)?.('The server process has died; ask again.');
    });
    await reply;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    const { child } = this;
    if (child?.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGTERM');
    await once(child, 'exit');
  }

  private async spawn(): Promise<void> {
    const { environment, launch, onLog } = this.options;
    const env = { ...environment, [LAUNCH_VARIABLE]: JSON.stringify(launch()) };
    const child =
      this.options.fork?.(env) ??
      fork(new URL('./server-entry.js', import.meta.url), {
        env,
        execArgv: [],
        stdio: ['ignore', onLog ? 'pipe' : 'inherit', 'inherit', 'ipc'],
      });
    this.child = child;
    if (onLog && child.stdout) createInterface(child.stdout).on('line', onLog);
    child.on('message', ({ id, error }: Reply) => this.waiting.get(id)?.(error));
    child.on('exit', () => {
      // One that failed to start may end only after its successor has begun.
      if (child !== this.child) return;
      for (const settle of this.waiting.values()) settle('The server process has died.');
      if (this.isReady) this.running = this.restart();
      this.isReady = false;
    });
    await this.replyTo(0);
    this.isReady = true;
  }

  private async restart(): Promise<void> {
    for (;;) {
      // Ctrl-C reaches the child at the same moment as us; the pause lets `stop` get in first.
      await sleep(RESTART_DELAY_MS);
      if (this.stopped) return;
      try {
        await this.spawn();
        return;
      } catch (error) {
        console.error(`Could not restart the server: ${(error as Error).message}`);
      }
    }
  }

  private replyTo(id: number): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.set(id, (error) => {
        this.waiting.delete(id);
        if (error === undefined) resolve();
        else reject(new Error(error));
      });
    });
  }
}
