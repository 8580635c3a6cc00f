/** The systems' own secret stores, through the programs that come with them. A secret goes in on stdin, never as an argument. */
import { execFile } from 'node:child_process';

export interface Keyring {
  read: () => Promise<string>;
  write: (secret: string) => Promise<unknown>;
  remove: () => Promise<unknown>;
}

const [SERVICE, ACCOUNT] = ['bulc-auth', 'tokens'];
const PATIENCE_MS = 30_000;

/** The error names only the program: its output could repeat the secret. */
function run(program: string, args: string[], input = ''): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, { timeout: PATIENCE_MS, windowsHide: true }, (error, output) =>
      error ? reject(new Error(`${program} failed`)) : resolve(output.trim()),
    );
    child.stdin?.on('error', () => undefined).end(input);
  });
}

const item = ['service', SERVICE, 'account', ACCOUNT];

const secretService: Keyring = {
  read: () => run('secret-tool', ['lookup', ...item]),
  write: (secret) => run('secret-tool', ['store', '--label=BulC sign-in', ...item], secret),
  remove: () => run('secret-tool', ['clear', ...item]),
};

const keychain: Keyring = {
  read: () => run('/usr/bin/security', ['find-generic-password', '-s', SERVICE, '-a', ACCOUNT, '-w']),
  write: (secret) =>
    run('/usr/bin/security', ['-i'], `add-generic-password -U -s ${SERVICE} -a ${ACCOUNT} -w ${secret}\n`),
  remove: () => run('/usr/bin/security', ['delete-generic-password', '-s', SERVICE, '-a', ACCOUNT]),
};

/** Its secrets must be base64. */
export const systemKeyring: Keyring = process.platform === 'darwin' ? keychain : secretService;

/** Windows' data protection, for the current user. */
export async function dpapi(operation: 'Protect' | 'Unprotect', data: Buffer): Promise<Buffer> {
  const script = [
    "$ErrorActionPreference = 'Stop'",
    'Add-Type -AssemblyName System.Security',
    '$bytes = [Convert]::FromBase64String([Console]::In.ReadToEnd())',
    `[Convert]::ToBase64String([Security.Cryptography.ProtectedData]::${operation}($bytes, $null, 'CurrentUser'))`,
  ].join('; ');
  const powershell = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\WindowsPowerShell\\v1.0\\powershell.exe`;
  return Buffer.from(
    await run(powershell, ['-NoProfile', '-NonInteractive', '-Command', script], data.toString('base64')),
    'base64',
  );
}
