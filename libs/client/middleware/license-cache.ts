import type { AccessLicense } from './types.js';

const CAPACITY = 10_000;

/** It hands out copies, so that a route which changes its licence changes no other request's. */
export class LicenseCache {
  private readonly entries = new Map<string, { license: AccessLicense; until: number }>();

  constructor(private readonly lifeMs: number) {}

  get(key: string): AccessLicense | undefined {
    const entry = this.entries.get(key);
    return entry && Date.now() < entry.until ? structuredClone(entry.license) : undefined;
  }

  set(key: string, license: AccessLicense): void {
    this.delete(key);
    const [oldest] = this.entries.keys();
    if (oldest !== undefined && this.entries.size >= CAPACITY) this.delete(oldest);
    const end = license.expiresAt === null ? Infinity : Date.parse(license.expiresAt);
    const until = Math.min(Date.now() + this.lifeMs, end);
    this.entries.set(key, { license: structuredClone(license), until });
  }

  delete(key: string): void {
    this.entries.delete(key);
  }
}
