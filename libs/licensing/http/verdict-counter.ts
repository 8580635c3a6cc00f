import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { Metrics } from '#platform';
import type { Resolution } from '../domain/license.js';
import { Refusal } from '../domain/refusal.js';

@Injectable()
export class VerdictCounter {
  private readonly counter: Counter;

  constructor(metrics: Metrics) {
    this.counter = metrics.counter('bulc_verdicts_total', 'Answers to licence checks', ['call', 'verdict']);
  }

  async count<Answer extends { resolution: Resolution }>(
    call: string,
    check: Promise<Answer>,
  ): Promise<Answer> {
    try {
      const answer = await check;
      this.counter.inc({ call, verdict: answer.resolution });
      return answer;
    } catch (error) {
      this.counter.inc({ call, verdict: error instanceof Refusal ? error.code : 'ERROR' });
      throw error;
    }
  }
}
