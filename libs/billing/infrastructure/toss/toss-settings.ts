import { z } from 'zod';
import { integerSetting, urlSetting } from '#platform';
import { CURRENCIES } from '#platform/domain';

/** Toss gives each currency its own merchant id, and usually billing too. Each sees only its own payments. */
export const MERCHANTS = [...CURRENCIES, 'BILLING'] as const;
export type Merchant = (typeof MERCHANTS)[number];

export interface TossKeys {
  clientKey: string;
  secretKey: string;
}

export abstract class TossSettings {
  abstract readonly apiUrl: string;
  /** The browser SDK, which a page loads to open Toss's windows. */
  abstract readonly scriptUrl: string;
  abstract readonly timeoutMs: number;
  abstract readonly keys: Partial<Record<Merchant, TossKeys>>;
}

const SCRIPT_URL = 'https://js.tosspayments.com/v2/standard';
const KEY_KINDS = { CLIENT: 'ck', SECRET: 'sk' };

const connection = z
  .object({
    TOSS_API_URL: urlSetting(['https:', 'http:'], 'https://api.tosspayments.com').default(
      'https://api.tosspayments.com',
    ),
    TOSS_SCRIPT_URL: urlSetting(['https:', 'http:'], SCRIPT_URL).default(SCRIPT_URL),
    TOSS_TIMEOUT_MS: integerSetting(100, 300_000).default(65_000),
  })
  .transform((given) => ({
    apiUrl: given.TOSS_API_URL.replace(/\/+$/, ''),
    scriptUrl: given.TOSS_SCRIPT_URL,
    timeoutMs: given.TOSS_TIMEOUT_MS,
  }));

const keyPairs = z.record(z.string(), z.string()).transform((given, context) => {
  const isNamed = (merchant: Merchant): boolean =>
    Object.keys(KEY_KINDS).some((kind) => keyName(kind, merchant) in given);
  const merchants = new Set(MERCHANTS.filter(isNamed));
  // Without the KRW pair, the prices that a saved card could pay would not be on sale.
  if (merchants.size === 0 || merchants.has('BILLING')) merchants.add('KRW');
  const keys: TossSettings['keys'] = {};
  for (const merchant of merchants) keys[merchant] = readPair(given, merchant, context);
  return { keys };
});

export const tossSettings: z.ZodType<TossSettings> = z.intersection(connection, keyPairs);

/** The merchant that keeps and charges saved cards. */
export function cardMerchant({ keys }: TossSettings): Merchant {
  return keys.BILLING ? 'BILLING' : 'KRW';
}

export function keyName(kind: string, merchant: Merchant): string {
  return merchant === 'BILLING' ? `TOSS_BILLING_${kind}_KEY` : `TOSS_${kind}_KEY_${merchant}`;
}

function readPair(given: Record<string, string>, merchant: Merchant, context: z.RefinementCtx): TossKeys {
  // Widget keys cannot register cards.
  const [purpose, widgetMark] = merchant === 'BILLING' ? ['billing', ''] : [merchant, 'g?'];
  const [client, secret] = Object.entries(KEY_KINDS).map(([kind, mark]) => {
    const name = keyName(kind, merchant);
    const family = new RegExp(`^((?:test|live)_${widgetMark})${mark}_\\w+$`).exec(given[name] ?? '')?.[1];
    const message = `must be Toss's ${kind.toLowerCase()} key for ${purpose}, such as live_${mark}_…`;
    if (!family) context.addIssue({ code: 'custom', path: [name], message });
    return { name, family, key: given[name] ?? '' };
  });
  if (client?.family && secret?.family && client.family !== secret.family) {
    context.addIssue({
      code: 'custom',
      path: [secret.name],
      message: `must be from the same pair as ${client.name}`,
    });
  }
  return { clientKey: client?.key ?? '', secretKey: secret?.key ?? '' };
}
