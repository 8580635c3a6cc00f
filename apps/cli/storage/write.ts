import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import lockfile from 'proper-lockfile';
import writeFileAtomic from 'write-file-atomic';

/** A reader sees the old file or the new one, never a part. */
export async function replaceFile(path: string, content: Buffer | object, mode = 0o600): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFileAtomic(path, Buffer.isBuffer(content) ? content : `${JSON.stringify(content, null, 2)}\n`, {
    mode,
  });
}

/** Across processes. The lock of one that was killed counts as gone after ten seconds. */
export async function withLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  await mkdir(dirname(path), { recursive: true });
  const release = await lockfile.lock(path, {
    realpath: false,
    stale: 10_000,
    retries: { retries: 600, minTimeout: 20, maxTimeout: 100, factor: 1.3 },
    // After a sleep the lock looks lost. By default that throws, which would end a running simulation's session.
    onCompromised: () => undefined,
  });
  try {
    return await work();
  } finally {
    await release().catch(() => undefined);
  }
}
