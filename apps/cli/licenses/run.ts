import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { BulcError, LicenseSession } from '#client';
import { connect } from '../connect.js';
import { type Flags, note, secondsFlag } from '../program.js';
import { deviceRequest } from './device-request.js';
import { hold, letGo } from './holders.js';
import { releaseSession } from './online.js';
import { checkedProduct, sessionPath } from './session-path.js';
import { clearIfRefused, keepVerdict, namedPath, storedSession } from './session-store.js';
import { verify } from './verify.js';

/** A lost licence clears the session file but never kills the program: that could destroy days of work. */
export async function run(flags: Flags, [program = '', ...args]: string[]): Promise<number> {
  const productCode = checkedProduct(flags.product);
  const path = sessionPath(flags, productCode);
  let licenseId: string | undefined;
  const session = new LicenseSession({
    api: connect(),
    request: await deviceRequest(flags),
    intervalMs: secondsFlag('interval', flags.interval, 600),
    onVerdict: async (verdict) => {
      if (verdict.licenseId !== licenseId) await hold({ licenseId: (licenseId = verdict.licenseId) });
      await keepVerdict({ ...flags, out: path }, verdict);
    },
    onFailure: async (error, retryInMs) => {
      const next =
        retryInMs === null ? 'The session is over.' : `Trying again in ${Math.ceil(retryInMs / 1000)} s.`;
      note(`bulc-lic: ${error.message} ${next}`);
      await clearIfRefused(flags, error).catch(() => undefined);
    },
  });

  // Before validating, or a run that is just ending could release the session that this one gets.
  await hold({ productCode });
  try {
    await begin(session, flags);
    return await runToEnd(program, args, path);
  } finally {
    await session.stop({ release: false });
    letGo();
    if (licenseId !== undefined && !flags['keep-session']) {
      await releaseSession({ productCode, licenseId }, path).catch((error: unknown) =>
        note(`bulc-lic: The session was not released. ${(error as Error).message}`),
      );
    }
  }
}

async function begin(session: LicenseSession, flags: Flags): Promise<void> {
  try {
    await session.start();
  } catch (error) {
    await clearIfRefused(flags, error);
    if (!flags['allow-offline'] || !(error instanceof BulcError)) throw error;
    const unreachable = error.kind === 'network' || error.kind === 'server';
    // Nobody ever signs in on an air-gapped machine.
    const airGapped = error.code === 'NOT_SIGNED_IN' && storedSession(namedPath(flags)).offlineToken;
    if (!unreachable && !airGapped) throw error;
    await verify(flags);
    note(`bulc-lic: ${error.message} Running offline.`);
    if (unreachable) session.keepTrying();
  }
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
