import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeDataFolder } from '../data-folder.js';
import { LOOPBACK, sandboxPorts } from '../ports.js';
import { Sandbox, type SandboxInfo } from '../sandbox.js';
import { Walk } from './walk.js';

async function findRunningSandbox(): Promise<SandboxInfo | undefined> {
  const { controlPort } = sandboxPorts(process.env);
  try {
    const response = await fetch(`http://${LOOPBACK}:${controlPort}/info`, {
      signal: AbortSignal.timeout(15_000),
    });
    const info = (await response.json()) as Partial<SandboxInfo>;
    return info.sandboxUrl ? (info as SandboxInfo) : undefined;
  } catch {
    return undefined;
  }
}

async function walkThrowawaySandbox(): Promise<void> {
  const interrupted = new Promise<never>((_resolve, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM'])
      process.on(signal, () => reject(new Error('it was interrupted.')));
  });
  // A signal during start-up is acted on only once there is a sandbox to stop.
  interrupted.catch(() => undefined);
  const dataFolder = await mkdtemp(join(tmpdir(), 'bulc-demo-'));
  let sandbox: Sandbox | undefined;
  try {
    const environment = { ...process.env, DATABASE_URL: '', BULC_LOG_LEVEL: 'warn' };
    sandbox = await Sandbox.start({ dataFolder, environment });
    await Promise.race([interrupted, new Walk(sandbox.info).run()]);
  } finally {
    await sandbox?.stop();
    await removeDataFolder(dataFolder);
  }
}

try {
  const running = await findRunningSandbox();
  console.log(
    running
      ? `Using the sandbox at ${running.serverUrl}; its clock will move on.`
      : 'Starting a throwaway sandbox…',
  );
  await (running ? new Walk(running).run() : walkThrowawaySandbox());
  console.log('\nDone: every step behaved as described.');
} catch (error) {
  console.error(`\nThe demo failed: ${(error as Error).message}`);
  process.exitCode = 1;
}
