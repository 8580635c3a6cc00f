import { setTimeout as sleep } from 'node:timers/promises';
import type { BulcApi } from './api/bulc-api.js';
import { BulcError } from './api/bulc-error.js';
import type { DeviceRequest, Verdict } from './api/types.js';

export interface LicenseSessionOptions {
  api: BulcApi;
  request: DeviceRequest;
  /** Gets the first verdict and each renewal. Verify its token here; if this throws, the renewal counts as failed. */
  onVerdict: (verdict: Verdict) => unknown;
  /** Gets each failed renewal. `retryInMs` is null when the session is over for good. */
  onFailure?: (error: Error, retryInMs: number | null) => unknown;
  /** Five minutes by default, a third of a token's life. */
  intervalMs?: number;
}

const FIRST_RETRY_MS = 5000;
/** Someone meant this device to stop. Validating again would undo that, or quietly fall back to a lesser licence. */
const FINAL = ['ACTIVATION_DEACTIVATED', 'LICENSE_REVOKED', 'ACCESS_DENIED'];
/** The licence in use has run out or lost its devices, but a renewed or another one may serve. */
const WORTH_VALIDATING = ['LICENSE_EXPIRED', 'ACTIVATION_NOT_FOUND'];

/** The jitter keeps all the clients of a server that has come back from calling at once. */
export function retryDelayMs(earlierFailures: number, intervalMs: number): number {
  return Math.min(intervalMs, FIRST_RETRY_MS * 2 ** earlierFailures) * (0.75 + Math.random() / 4);
}

/** Holds a session while an application runs, with heartbeats and backoff. */
export class LicenseSession {
  private licenseId: string | undefined;
  private renewing: Promise<void> | undefined;
  private readonly stopping = new AbortController();

  constructor(private readonly options: LicenseSessionOptions) {}

  /** Validates, and renews from then on. Throws if the first validation fails. */
  async start(): Promise<Verdict> {
    const verdict = await this.accept(await this.options.api.validate(this.options.request));
    this.keepTrying();
    return verdict;
  }

  /** For an application that had to start offline: gets a session as soon as it can. */
  keepTrying(): void {
    this.renewing ??= this.renewUntilStopped();
  }

  /** Stops renewing and, unless told otherwise, frees the session for another device. */
  async stop({ release = true } = {}): Promise<void> {
    this.stopping.abort();
    await this.renewing;
    if (release && this.licenseId)
      await this.options.api.release(this.licenseId, this.options.request.deviceFingerprint);
  }

  private async renewUntilStopped(): Promise<void> {
    const { intervalMs = 300_000, onFailure } = this.options;
    let [waitMs, failures] = [intervalMs, 0];
    while (await sleep(waitMs, true, { signal: this.stopping.signal }).catch(() => false)) {
      try {
        await this.accept(await this.renew());
        [waitMs, failures] = [intervalMs, 0];
      } catch (error) {
        const isFinal = error instanceof BulcError && FINAL.includes(error.code);
        waitMs = retryDelayMs(failures++, intervalMs);
        await onFailure?.(error as Error, isFinal ? null : waitMs);
        if (isFinal) return;
      }
    }
  }

  private async renew(): Promise<Verdict> {
    const { api, request } = this.options;
    if (this.licenseId === undefined) return api.validate(request);
    return api.heartbeat({ ...request, licenseId: this.licenseId }).catch((error: unknown) => {
      if (error instanceof BulcError && WORTH_VALIDATING.includes(error.code)) return api.validate(request);
      throw error;
    });
  }

  private async accept(verdict: Verdict): Promise<Verdict> {
    this.licenseId = verdict.licenseId;
    await this.options.onVerdict(verdict);
    return verdict;
  }
}
