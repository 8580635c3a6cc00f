import { Injectable } from '@nestjs/common';
import { type RateLimit, RateLimits } from '#platform';

type Collector = (userId: string) => Promise<unknown>;

const EXPORTS: RateLimit = { name: 'data-export', attempts: 5, perSeconds: 3600 };

/** Each context adds the sections that it holds of a user. */
@Injectable()
export class PersonalData {
  private readonly sections = new Map<string, Collector>();

  constructor(private readonly rateLimits: RateLimits) {}

  addSection(name: string, collect: Collector): void {
    this.sections.set(name, collect);
  }

  async export(userId: string): Promise<Record<string, unknown>> {
    await this.rateLimits.consume(EXPORTS, userId);
    const data: Record<string, unknown> = {};
    for (const [name, collect] of this.sections) data[name] = await collect(userId);
    return data;
  }
}
