import { Injectable } from '@nestjs/common';
import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible';
import { DataSource } from 'typeorm';
import { poolOf } from './database/database.js';
import { RateLimited } from './domain/index.js';
import { SecretBox } from './secrets/secret-box.js';
import { PlatformSettings } from './settings/platform-settings.js';

export interface RateLimit {
  name: string;
  attempts: number;
  perSeconds: number;
}

/** Counted in PostgreSQL, so a limit holds across instances. Call it outside transactions. */
@Injectable()
export class RateLimits {
  private readonly limiters = new Map<string, RateLimiterPostgres>();

  constructor(
    private readonly dataSource: DataSource,
    private readonly settings: PlatformSettings,
    private readonly secrets: SecretBox,
  ) {}

  async consume(limit: RateLimit, subject: string): Promise<void> {
    if (!this.settings.rateLimits) return;
    try {
      await this.limiter(limit).consume(this.secrets.digest(subject));
    } catch (error) {
      throw error instanceof RateLimiterRes
        ? new RateLimited('Too many attempts.', error.msBeforeNext)
        : error;
    }
  }

  async reset(limit: RateLimit, subject: string): Promise<void> {
    if (this.settings.rateLimits) await this.limiter(limit).delete(this.secrets.digest(subject));
  }

  private limiter({ name, attempts, perSeconds }: RateLimit): RateLimiterPostgres {
    const limiter =
      this.limiters.get(name) ??
      new RateLimiterPostgres({
        storeClient: poolOf(this.dataSource),
        storeType: 'pool',
        schemaName: 'platform',
        tableName: 'rate_limits',
        tableCreated: true,
        keyPrefix: name,
        points: attempts,
        duration: perSeconds,
      });
    this.limiters.set(name, limiter);
    return limiter;
  }
}
