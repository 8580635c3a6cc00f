import { describe, expect, it } from '@jest/globals';
import { cardMerchant, tossSettings } from './toss-settings.js';

const KRW = { TOSS_CLIENT_KEY_KRW: 'live_gck_a', TOSS_SECRET_KEY_KRW: 'live_gsk_a' };
const BILLING = { TOSS_BILLING_CLIENT_KEY: 'live_ck_b', TOSS_BILLING_SECRET_KEY: 'live_sk_b' };

const refused = (given: object): unknown =>
  tossSettings.safeParse(given).error?.issues.map(({ path }) => path[0]);

describe('the billing pair', () => {
  it('takes saved cards over from the KRW pair', () => {
    expect(cardMerchant(tossSettings.parse(KRW))).toBe('KRW');
    expect(cardMerchant(tossSettings.parse({ ...KRW, ...BILLING }))).toBe('BILLING');
  });

  it('must be whole, matched, not for the widget, and beside a KRW pair', () => {
    expect(refused({ ...KRW, TOSS_BILLING_CLIENT_KEY: 'live_ck_b' })).toEqual(['TOSS_BILLING_SECRET_KEY']);
    expect(refused({ ...KRW, ...BILLING, TOSS_BILLING_SECRET_KEY: 'test_sk_b' })).toEqual([
      'TOSS_BILLING_SECRET_KEY',
    ]);
    expect(refused({ ...KRW, ...BILLING, TOSS_BILLING_CLIENT_KEY: 'live_gck_b' })).toEqual([
      'TOSS_BILLING_CLIENT_KEY',
    ]);
    expect(refused(BILLING)).toEqual(Object.keys(KRW));
  });
});

describe('the script address', () => {
  it("is Toss's unless another web address is given", () => {
    const TOSS_SCRIPT_URL = 'http://127.0.0.1:3001/sdk';

    expect(tossSettings.parse(KRW).scriptUrl).toBe('https://js.tosspayments.com/v2/standard');
    expect(tossSettings.parse({ ...KRW, TOSS_SCRIPT_URL }).scriptUrl).toBe(TOSS_SCRIPT_URL);
    expect(refused({ ...KRW, TOSS_SCRIPT_URL: 'sdk.js' })).toEqual(['TOSS_SCRIPT_URL']);
  });
});
