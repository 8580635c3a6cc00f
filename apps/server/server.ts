import { setFlagsFromString } from 'node:v8';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import {
  type Clock,
  configureHttp,
  Log,
  Metrics,
  migrate,
  PlatformSettings,
  Queue,
  StablePrototypeAdapter,
} from '#platform';
import { AppModule } from './app.module.js';
import { schema } from './schema.js';
import type { Settings } from './settings.js';
import { serveConsole } from './site/serve-console.js';

const SHUTDOWN_LIMIT_MS = 25_000;

/** Migrates the database and composes the server. It neither listens nor runs jobs yet. */
export async function createServer(settings: Settings, clock: Clock): Promise<NestExpressApplication> {
  const log = new Log(settings.platform.logLevel);
  const applied = await migrate(settings.database, schema);
  if (applied.length > 0) log.info('migrated the database', { applied });

  const app = await NestFactory.create<NestExpressApplication>(
    AppModule.with(settings, clock, log),
    new StablePrototypeAdapter(),
    {
      logger: log.forNest(),
      bodyParser: false,
      abortOnError: false,
    },
  );
  configureHttp(app);
  serveConsole(app);
  return app.init();
}

/** Starts the queue's workers and takes requests. */
export async function serve(app: NestExpressApplication): Promise<void> {
  const { port, host } = app.get(PlatformSettings);
  await app.get(Queue).start();
  await app.get(Metrics).listen();
  await app.listen(port, host);
  app.get(Log).info('listening', { host, port });
}

/** Lets requests and jobs under way finish. */
export async function close(app: NestExpressApplication): Promise<void> {
  // Node closes idle connections only once; those that were busy then would linger.
  const closing = setInterval(() => app.getHttpServer().closeIdleConnections(), 50);
  await app.close().finally(() => clearInterval(closing));
}

/** For a process that runs this server and nothing else: it keeps its heap small, and ends with SIGINT or SIGTERM. */
export function ownProcess(app: NestExpressApplication): void {
  // On a large machine, V8 would let the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  let stopping: Promise<void> | undefined;
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void (stopping ??= stop(app)));
}

/** What is cut short at the limit, reconciliation completes. */
async function stop(app: NestExpressApplication): Promise<void> {
  const log = app.get(Log);
  log.info('stopping');
  setTimeout(() => {
    log.warn('stopped with work still under way');
    process.exit(1);
  }, SHUTDOWN_LIMIT_MS);
  await close(app).catch((error: unknown) => log.error('could not stop cleanly', error));
  process.exit(0);
}
