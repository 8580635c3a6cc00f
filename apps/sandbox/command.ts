import { resolve } from 'node:path';
import { sandboxPorts } from './ports.js';
import { Sandbox, type SandboxInfo } from './sandbox.js';

/** `bulc-server sandbox`. */
export async function runSandbox(): Promise<void> {
  const dataFolder = resolve(process.env.BULC_DATA_DIR?.trim() || '.bulc');
  const starting = Sandbox.start({ ...sandboxPorts(process.env), dataFolder, environment: process.env });

  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    // A failed start has cleaned up after itself.
    stopping ??= starting
      .then((sandbox) => sandbox.stop())
      .then(
        () => process.exit(0),
        () => undefined,
      );
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  if (process.env.npm_lifecycle_event === 'start') whenOrphaned(stop);

  try {
    console.log(welcome((await starting).info, dataFolder));
  } catch (error) {
    // Ctrl-C during start-up also reaches the child processes, whose failure is then no news.
    if (!stopping) throw error;
  }
}

/** npm passes a signal on to its shell, and some shells die of it without passing it further. */
function whenOrphaned(callback: () => void): void {
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent) callback();
  }, 100).unref();
}

function welcome({ serverUrl, sandboxUrl, admin }: SandboxInfo, dataFolder: string): string {
  return `
The BulC Licensing sandbox is running. No real money moves and no mail leaves this machine.

  Try the API      ${serverUrl}/docs
  On sale          ${serverUrl}/api/v1/catalog
  Mail it sent     ${sandboxUrl}/mail
  Controls         ${sandboxUrl}/info (Toss, the stores and the clock: see docs/sandbox.md)
  Administrator    ${admin.email}  ${admin.password}
  Data             ${dataFolder}

Next, in another terminal: npm run demo
Ctrl-C stops everything.
`;
}
