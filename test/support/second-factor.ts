import { TOTP } from 'otpauth';
import { ok } from './client.js';
import { PASSWORD } from './world.js';

/** `nextOtp` answers a TOTP code that has not been used, once; after that the recovery codes have to do. */
export async function enableSecondFactor(user) {
  const { secret } = await ok(user.post('/me/second-factor', { password: PASSWORD }));
  const totp = new TOTP({ secret });
  const timestamp = Date.now();
  const used = totp.generate({ timestamp });
  const { recoveryCodes } = await ok(user.post('/me/second-factor/confirm', { otp: used }));
  return { secret, used, nextOtp: totp.generate({ timestamp: timestamp + 30_000 }), recoveryCodes };
}
