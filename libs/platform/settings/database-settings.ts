import { z } from 'zod';
import { integerSetting, urlSetting } from './read-settings.js';

export abstract class DatabaseSettings {
  abstract readonly url: string;
  abstract readonly poolSize: number;
  /** How long to wait for a connection. */
  abstract readonly poolTimeoutMs: number;
  /** Zero for no limit. */
  abstract readonly statementTimeoutMs: number;
}

export const databaseSettings: z.ZodType<DatabaseSettings> = z
  .object({
    DATABASE_URL: urlSetting(['postgres:', 'postgresql:'], 'postgres://user:password@host/bulc'),
    BULC_POOL_SIZE: integerSetting(4, 200).default(10),
    BULC_POOL_TIMEOUT_MS: integerSetting(100, 600_000).default(10_000),
    BULC_STATEMENT_TIMEOUT_MS: integerSetting(0, 3_600_000).default(30_000),
  })
  .transform((given) => ({
    url: given.DATABASE_URL,
    poolSize: given.BULC_POOL_SIZE,
    poolTimeoutMs: given.BULC_POOL_TIMEOUT_MS,
    statementTimeoutMs: given.BULC_STATEMENT_TIMEOUT_MS,
  }));
