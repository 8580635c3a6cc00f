import { describe, expect, it } from '@jest/globals';
import { ok, outcome } from '../support/client.js';
import { DAY, newEmail, PASSWORD, useWorld } from '../support/world.js';

const world = useWorld({ BULC_AUDIT_RETENTION_DAYS: '30' });
const count = async (table, where, value) =>
  (await world.sql(`SELECT FROM ${table} WHERE ${where} = $1`, [value])).length;

describe('retention', () => {
  it('removes audit entries after the days that are set, and nothing younger', async () => {
    const { license } = await world.licensed({ durationDays: 365 });
    await world.advance(10 * DAY);
    await ok(world.admin.post(`/admin/licenses/${license.id}/suspend`, { reason: 'Test' }));

    await world.advance(20 * DAY);
    expect(await world.actions(license.id)).toEqual(['license.issued', 'license.suspended']);
    await world.advance(1);
    expect(await world.actions(license.id)).toEqual(['license.suspended']);
    await expect(world.sql('DELETE FROM platform.audit_entries')).rejects.toThrow('append-only');
  });

  it('keeps a change of address until the account is deleted, which needs it to erase the former one', async () => {
    const [user, email] = [await world.signUp(), newEmail()];
    await ok(user.post('/me/email', { email, password: PASSWORD }));
    await ok(user.post('/me/email/confirm', { email, code: await world.lastCodeFor(email) }));

    await world.advance(31 * DAY);
    expect(await world.actions(user.id)).toEqual(['user.email-changed']);
    await ok(user.delete('/me', { password: PASSWORD }));
    await world.advance(0);
    expect(await world.actions(user.id)).not.toContain('user.email-changed');
  });

  it('removes more rows than one batch holds', async () => {
    const email = newEmail();
    await world.codeFor(email);
    await world.sql(
      `INSERT INTO identity.email_verifications SELECT n || email, purpose, 'old', expires_at, 0, '[]'
       FROM identity.email_verifications, generate_series(1, 4500) AS n WHERE email = $1`,
      [email],
    );

    await world.advance(DAY);

    expect(await count('identity.email_verifications', 'code_digest', 'old')).toBe(0);
  });

  it('removes ended refresh tokens and long unused sign-ins, and leaves the live one', async () => {
    const user = await world.signUp();
    // These go by real time, which a test cannot move.
    await world.sql(
      `WITH aged AS (UPDATE identity.sign_ins SET last_used_at = now() - interval '91 days' WHERE user_id = $1 RETURNING id)
       UPDATE identity.refresh_tokens SET expires_at = now() - interval '61 days' WHERE sign_in_id IN (SELECT id FROM aged)`,
      [user.id],
    );
    const { refreshToken } = await ok(
      world.stranger.post('/auth/login', { email: user.email, password: PASSWORD }),
    );

    await world.advance(0);

    expect(await count('identity.sign_ins', 'user_id', user.id)).toBe(1);
    expect(await outcome(world.stranger.post('/auth/refresh', { refreshToken }))).toBe('200');
  });
});
