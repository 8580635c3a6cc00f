import { resolve } from 'node:path';
import { sandboxPorts } from './ports.js';
import { Sandbox, type SandboxInfo } from './sandbox.js';

/** `bulc-server sandbox`. */
export async function runSandbox({ sampleData = false }: { sampleData?: boolean } = {}): Promise<void> {
  const dataFolder = resolve(process.env.BULC_DATA_DIR?.trim() || '.bulc');
  const interruption = new AbortController();
  const year = { hasBegun: false };
  const onProgress = (line: string): void => {
    year.hasBegun = true;
    console.log(line);
  };
  const starting = Sandbox.start({
    ...sandboxPorts(process.env),
    ...{ dataFolder, environment: process.env },
    ...{ sampleData, onProgress, signal: interruption.signal },
  });

  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    interruption.abort();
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
    const sandbox = await starting;
    console.log(welcome(sandbox.info, dataFolder));
    if (sampleData && !sandbox.addedSampleData)
      console.log(`No sample data was added: there is data already. ${howToStartAfresh(dataFolder)}\n`);
  } catch (error) {
    if (year.hasBegun) console.log(`\nThe sample data is incomplete. ${howToStartAfresh(dataFolder)}`);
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

function howToStartAfresh(dataFolder: string): string {
  return process.env.DATABASE_URL?.trim()
    ? 'To start afresh, point DATABASE_URL at an empty database and BULC_DATA_DIR at a new folder.'
    : `To start afresh, stop the sandbox and delete ${dataFolder}, or set BULC_DATA_DIR to a new folder.`;
}

function welcome({ serverUrl, sandboxUrl, admin, samples }: SandboxInfo, dataFolder: string): string {
  const sampleLogins = samples
    ? `
  Sample customer  ${samples.customer.email}  ${samples.customer.password}
  Sample partner   ${samples.partner.email}  ${samples.partner.password}`
    : '';
  return `
The BulC Licensing sandbox is running. No real money moves and no mail leaves this machine.

  Open             ${serverUrl}
  Mail and clock   ${sandboxUrl}
  API reference    ${serverUrl}/docs
  Controls         ${sandboxUrl}/info (Toss, the stores and the clock: see docs/sandbox.md)
  Administrator    ${admin.email}  ${admin.password}${sampleLogins}
  Data             ${dataFolder}

For a year of customers to look at, start on a fresh data folder with --sample-data.
Ctrl-C stops everything.
`;
}
