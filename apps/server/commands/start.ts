import { Clock, Sweeps } from '#platform';
import { createServer, ownProcess, serve } from '../server.js';
import { readServerSettings } from '../settings.js';

export async function start(): Promise<void> {
  const app = await createServer(readServerSettings(process.env), new Clock());
  ownProcess(app);
  await serve(app);
  app.get(Sweeps).schedule();
}
