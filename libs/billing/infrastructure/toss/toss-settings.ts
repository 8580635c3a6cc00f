import { z } from 'zod';
import { integerSetting, urlSetting } from '#platform';
import { CURRENCIES, type Currency } from '#platform/domain';

export interface TossKeys {
  clientKey: string;
  secretKey: string;
}

export abstract class TossSettings {
  abstract readonly apiUrl: string;
  abstract readonly timeoutMs: number;
  /** Toss gives each currency its own merchant id, with its own keys. */
  abstract readonly keys: Partial<Record<Currency, TossKeys>>;
}

const KEY_KINDS = { CLIENT: 'ck', SECRET: 'sk' };

const connection = z
  .object({
    TOSS_API_URL: urlSetting(['https:', 'http:'], 'https://api.tosspayments.com').default(
      'https://api.tosspayments.com',
    ),
    TOSS_TIMEOUT_MS: integerSetting(100, 300_000).default(65_000),
  })
  .transform((given) => ({
    apiUrl: given.TOSS_API_URL.replace(/\/+$/, ''),
    timeoutMs: given.TOSS_TIMEOUT_MS,
  }));

const keyPairs = z.record(z.string(), z.string()).transform((given, context) => {
  const named = CURRENCIES.filter(
    (currency) => given[`TOSS_CLIENT_KEY_${currency}`] ?? given[`TOSS_SECRET_KEY_${currency}`],
  );
  const keys: TossSettings['keys'] = {};
  for (const currency of named.length > 0 ? named : (['KRW'] as const)) {
    const [client, secret] = Object.entries(KEY_KINDS).map(([kind, mark]) => {
      const name = `TOSS_${kind}_KEY_${currency}`;
      const family = new RegExp(`^((?:test|live)_g?)${mark}_\\w+$`).exec(given[name] ?? '')?.[1];
      const message = `must be Toss's ${kind.toLowerCase()} key for ${currency}, such as live_${mark}_…`;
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
    keys[currency] = { clientKey: client?.key ?? '', secretKey: secret?.key ?? '' };
  }
  return { keys };
});

export const tossSettings: z.ZodType<TossSettings> = z.intersection(connection, keyPairs);
