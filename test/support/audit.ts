import { expect, it } from '@jest/globals';
import { derive } from '../../dist/apps/sandbox/data-folder.js';
import { bulcServer } from './command.js';

/** The world must be started with it, since the simulator's keys are derived from it. */
export const BULC_SECRET = 's'.repeat(32);

const keysFor = (currency) => ({
  [`TOSS_CLIENT_KEY_${currency}`]: `test_ck_sandbox_${currency}`,
  [`TOSS_SECRET_KEY_${currency}`]: `test_sk_${derive(BULC_SECRET, currency)}`,
});
export const runAudit = (world, environment = {}) =>
  bulcServer(['audit'], {
    DATABASE_URL: world.sandbox.info.databaseUrl,
    PGOPTIONS: '-c default_transaction_read_only=on',
    TOSS_API_URL: `${world.sandbox.info.sandboxUrl}/toss-api`,
    ...keysFor('KRW'),
    ...keysFor('USD'),
    ...environment,
  }).finished;

/** Ends a file: whatever its tests did, the books, the licences and Toss must still agree. */
export function auditLast(world) {
  it('leaves books that the audit finds in order', async () => {
    await world.advance(0);
    const { differences, checked } = JSON.parse((await runAudit(world)).stdout);
    expect([differences, checked.orders > 0]).toEqual([[], true]);
  });
}
