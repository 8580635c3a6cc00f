import { ownProcess } from '../../server/server.js';
import type { Task } from './messages.js';
import { report, SandboxServer } from './sandbox-server.js';

async function start(): Promise<void> {
  const server = await SandboxServer.start(process.env);
  ownProcess(server.app);
  process.on('message', (task: Task & { id: number }) => void report(task.id, server.perform(task)));
}

// If the sandbox itself is killed, nobody else would stop this process.
process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
void report(0, start()).then((hasStarted) => hasStarted || process.exit(1));
