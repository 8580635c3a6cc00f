import { derive } from './data-folder.js';
import type { TossMerchant } from './toss/index.js';

const BILLING = 'BILLING';

/** Saved cards get a merchant of their own if the real settings give them one. */
export function tossMerchants(secret: string, environment: NodeJS.ProcessEnv): TossMerchant[] {
  const separate = [environment.TOSS_BILLING_CLIENT_KEY, environment.TOSS_BILLING_SECRET_KEY].some((key) =>
    key?.trim(),
  );
  return ['KRW', 'USD', 'JPY', ...(separate ? [BILLING] : [])].map((name) => ({
    id: merchantId(name),
    currency: name === BILLING ? 'KRW' : name,
    clientKey: `test_ck_sandbox_${name}`,
    secretKey: `test_sk_${derive(secret, name)}`,
    hasBillingContract: name === (separate ? BILLING : 'KRW'),
  }));
}

export function tossKeySettings(merchants: TossMerchant[]): NodeJS.ProcessEnv {
  return Object.fromEntries(
    merchants.flatMap(({ id, currency, clientKey, secretKey }) => {
      const name = (kind: string): string =>
        id === merchantId(BILLING) ? `TOSS_BILLING_${kind}_KEY` : `TOSS_${kind}_KEY_${currency}`;
      return [
        [name('CLIENT'), clientKey],
        [name('SECRET'), secretKey],
      ];
    }),
  );
}

function merchantId(name: string): string {
  return `sandbox_${name.toLowerCase()}`;
}
