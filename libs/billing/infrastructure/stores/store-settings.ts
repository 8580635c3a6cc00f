import { z } from 'zod';
import { integerSetting, textSetting, urlSetting } from '#platform';
import type { Store } from '../../domain/stores/notice.js';

export abstract class StoreSettings {
  /** Without `url`, a store's route refuses everything. */
  abstract readonly secrets: Record<Store, { url?: string; signing?: string }>;
  /** `timeoutMs` is for the lookup that a ping waits for. Gumroad gives up on the ping after 5 seconds. */
  abstract readonly gumroadApi: { url: string; token?: string; timeoutMs: number };
}

const GUMROAD_API_URL = 'https://api.gumroad.com';

const urlSecret = textSetting(
  'must be at least 24 letters, digits, dots, hyphens or underscores (openssl rand -hex 32)',
  (secret) => /^[\w.~-]{24,}$/.test(secret),
).optional();

const issuedSecret = textSetting('must be printable ASCII without spaces', (secret) =>
  /^[!-~]+$/.test(secret),
).optional();

export const storeSettings: z.ZodType<StoreSettings> = z
  .object({
    GUMROAD_WEBHOOK_SECRET: urlSecret,
    GUMROAD_SIGNING_SECRET: issuedSecret,
    GUMROAD_ACCESS_TOKEN: issuedSecret,
    GUMROAD_API_URL: urlSetting(['https:', 'http:'], GUMROAD_API_URL).default(GUMROAD_API_URL),
    GUMROAD_TIMEOUT_MS: integerSetting(100, 300_000).default(2000),
    LATPEED_WEBHOOK_SECRET: urlSecret,
    LATPEED_SIGNING_SECRET: issuedSecret,
  })
  .transform((given) => ({
    secrets: {
      GUMROAD: { url: given.GUMROAD_WEBHOOK_SECRET, signing: given.GUMROAD_SIGNING_SECRET },
      LATPEED: { url: given.LATPEED_WEBHOOK_SECRET, signing: given.LATPEED_SIGNING_SECRET },
    },
    gumroadApi: {
      url: given.GUMROAD_API_URL.replace(/\/+$/, ''),
      token: given.GUMROAD_ACCESS_TOKEN,
      timeoutMs: given.GUMROAD_TIMEOUT_MS,
    },
  }));
