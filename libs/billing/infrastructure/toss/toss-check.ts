import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { type Diagnosis, Log } from '#platform';
import { TossClient } from './toss-client.js';
import { keyName, MERCHANTS, type TossSettings } from './toss-settings.js';

const TIMEOUT_MS = 10_000;

/** Looks up an order that does not exist: Toss says so only to a key that it knows. */
export function checkToss(settings: TossSettings): Promise<Diagnosis[]> {
  const client = new TossClient({ ...settings, timeoutMs: TIMEOUT_MS }, new Log('silent'));
  const checks = MERCHANTS.filter((merchant) => settings.keys[merchant]).map(
    async (merchant): Promise<Diagnosis> => {
      const path = `/v1/payments/orders/${randomUUID()}`;
      const reply = await client.call({ operation: 'lookup', merchant, path }, z.unknown());
      const name = keyName('SECRET', merchant);
      if (reply.kind !== 'error')
        return ['FAIL', `${name} could not be tried: Toss does not answer at TOSS_API_URL.`];
      if (reply.code !== 'NOT_FOUND_PAYMENT') return ['FAIL', `Toss answers ${name} with ${reply.code}.`];
      return settings.keys[merchant]?.secretKey.startsWith('test_')
        ? ['warn', `${name} is accepted, but is a test key: licences are granted and no money moves.`]
        : ['ok', `${name} is accepted.`];
    },
  );
  return Promise.all(checks);
}
