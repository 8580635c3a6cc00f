import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `probe` answers something truthy, and answers that. */
export async function until(probe, limitMs = 90_000) {
  const giveUp = AbortSignal.timeout(limitMs);
  for (let pauseMs = 20; ; pauseMs = Math.min(pauseMs * 1.2, 100)) {
    const result = await probe();
    if (result) return result;
    if (giveUp.aborted) throw new Error(`Gave up waiting for ${probe}`);
    await sleep(pauseMs);
  }
}
