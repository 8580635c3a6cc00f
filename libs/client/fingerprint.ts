import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

const LINUX_FILES = ['/etc/machine-id', '/var/lib/dbus/machine-id'];

/** A hash, since the machine id itself is meant to stay on the machine. */
export function fingerprintOf(machineId: string): string {
  return createHash('sha256').update(`bulc-device:${machineId.trim().toLowerCase()}`).digest('hex');
}

/** The same across reboots, networks and users. Null where the system has no machine id, as in many containers. */
export async function machineFingerprint(): Promise<string | null> {
  const id = await machineId();
  return id === undefined ? null : fingerprintOf(id);
}

export function machineIdIn(files: string[]): string | undefined {
  const read = (file: string): string => {
    try {
      return readFileSync(file, 'utf8').trim();
    } catch {
      return '';
    }
  };
  // An image that has not booted yet has an empty file, zeros, or the word "uninitialized".
  return files.map(read).find((id) => /^[0-9a-f]{32}$/i.test(id) && /[^0]/.test(id));
}

async function machineId(): Promise<string | undefined> {
  if (process.platform !== 'win32' && process.platform !== 'darwin') return machineIdIn(LINUX_FILES);
  // Loaded here, because Linux does without and start-up time counts. A failure throws: these systems always have an id.
  const { execFileSync } = await import('node:child_process');
  const run = (program: string, args: string[]): string =>
    execFileSync(program, args, { encoding: 'utf8', windowsHide: true });
  if (process.platform === 'darwin') {
    return /"IOPlatformUUID" = "([^"]+)"/.exec(
      run('/usr/sbin/ioreg', ['-rd1', '-c', 'IOPlatformExpertDevice']),
    )?.[1];
  }
  const reg = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\reg.exe`;
  return /REG_SZ\s+(\S+)/.exec(
    run(reg, ['query', 'HKLM\\SOFTWARE\\Microsoft\\Cryptography', '/v', 'MachineGuid', '/reg:64']),
  )?.[1];
}
