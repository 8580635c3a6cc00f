import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { BulcError, LicenseSession } from '#client';
import { connect } from '../connect.js';
import { type Flags, note, secondsFlag } from '../program.js';
import { withLock } from '../storage/write.js';
import { deviceRequest } from './device-request.js';
import { Holders } from './holders.js';
import { checkedProduct, sessionPath } from './session-path.js';
import { clearIfRefused, dropSessionToken, keepVerdict } from './session-store.js';
import { verify } from './verify.js';

/** A lost licence clears the session file but never kills the program: that could destroy days of work. */
export async function run(flags: Flags, [program = '', ...args]: string[]): Promise<number> {
  const productCode = checkedProduct(flags.product);
  let path = sessionPath(flags, productCode);
  let holders: Holders | undefined;
  const session = new LicenseSession({
    api: connect(),
    request: await deviceRequest(flags),
    intervalMs: secondsFlag('interval', flags.interval, 600),
    onVerdict: async (verdict) => (path = await keepVerdict(flags, verdict)),
    onFailure: async (error, retryInMs) => {
      note(
        `bulc-lic: ${error.message} ${retryInMs === null ? 'The session is over.' : `Trying again in ${Math.ceil(retryInMs / 1000)} s.`}`,
      );
      await clearIfRefused(flags, error).catch(() => undefined);
    },
  });

  try {
    await begin(session, flags);
    (holders = new Holders(path)).join();
    return await runToEnd(program, args, path);
  } finally {
    await end(session, holders, path).catch((error: unknown) =>
      note(`bulc-lic: The session was not released. ${(error as Error).message}`),
    );
  }
}

async function begin(session: LicenseSession, flags: Flags): Promise<void> {
  try {
    await session.start();
  } catch (error) {
    await clearIfRefused(flags, error);
    const unreachable = error instanceof BulcError && (error.kind === 'network' || error.kind === 'server');
    if (!unreachable || !flags['allow-offline']) throw error;
    await verify(flags);
    note(`bulc-lic: ${error.message} Running offline.`);
    session.keepTrying();
  }
}

/** Without `holders` the program never started, and a session file that others may be using is left alone. */
async function end(session: LicenseSession, holders: Holders | undefined, path: string): Promise<void> {
  if (!holders) return session.stop({ release: false });
  const last = await withLock(`${path}.holders`, () => Promise.resolve(holders.leave()));
  await session.stop({ release: last });
  if (last) await dropSessionToken(path, undefined);
}

function runToEnd(program: string, args: string[], path: string): Promise<number> {
  const child = spawn(program, args, { stdio: 'inherit', env: { ...process.env, BULC_SESSION_FILE: path } });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    // A terminal sends Ctrl-C to the program itself, and a second one often means "stop without saving".
    process.on(signal, () => (signal !== 'SIGINT' || !process.stdin.isTTY) && child.kill(signal));
  }
  return new Promise((resolve, reject) => {
    child.on('error', ({ code }: NodeJS.ErrnoException) =>
      reject(new BulcError('client', 'PROGRAM_NOT_STARTED', `Cannot start ${program}: ${String(code)}`)),
    );
    child.on('exit', (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}
