import { z } from 'zod';
import { choiceSetting, integerSetting, listed, textSetting } from '#platform';
import { type Provider, PROVIDERS } from '../domain/proof.js';

export interface ProviderSettings {
  clientId: string;
  clientSecret: string;
  /** Takes the place of the provider's own hosts. */
  baseUrl?: string;
}

export abstract class IdentitySettings {
  abstract readonly providers: Partial<Record<Provider, ProviderSettings>>;
  abstract readonly providerTimeoutMs: number;
  abstract readonly returnUrls: string[];
  abstract readonly staffNeedSecondFactor: boolean;
  abstract readonly adminCallsPerMinute: number;
  abstract readonly adminCallsPerHour: number;
  abstract readonly adminApiKey?: string;
}

const isWebAddress = (text: string): boolean => URL.canParse(text) && /^https?:/.test(text);

const general = z
  .object({
    BULC_SOCIAL_TIMEOUT_MS: integerSetting(100, 60_000).default(10_000),
    BULC_RETURN_URLS: textSetting('must be web addresses separated by commas', (text) =>
      listed(text).every(isWebAddress),
    ).default(''),
    BULC_STAFF_SECOND_FACTOR: choiceSetting(['optional', 'required']).default('optional'),
    BULC_ADMIN_CALLS_PER_MINUTE: integerSetting(1, 1_000_000).default(100),
    BULC_ADMIN_CALLS_PER_HOUR: integerSetting(1, 10_000_000).default(1000),
    ADMIN_API_KEY: textSetting('must be at least 32 ASCII characters without spaces', (text) =>
      /^[!-~]{32,}$/.test(text),
    ).optional(),
  })
  .transform((given) => ({
    providerTimeoutMs: given.BULC_SOCIAL_TIMEOUT_MS,
    returnUrls: listed(given.BULC_RETURN_URLS),
    staffNeedSecondFactor: given.BULC_STAFF_SECOND_FACTOR === 'required',
    adminCallsPerMinute: given.BULC_ADMIN_CALLS_PER_MINUTE,
    adminCallsPerHour: given.BULC_ADMIN_CALLS_PER_HOUR,
    adminApiKey: given.ADMIN_API_KEY,
  }));

/** The passport packages start without a secret and send a made-up one, so half a pair is caught here. */
const social = z.record(z.string(), z.string()).transform((given, context) => {
  const providers: IdentitySettings['providers'] = {};
  for (const provider of PROVIDERS) {
    const prefix = provider.toUpperCase();
    const complain = (suffix: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [`${prefix}_${suffix}`], message });
    const [clientId, clientSecret, baseUrl] = ['CLIENT_ID', 'CLIENT_SECRET', 'BASE_URL'].map(
      (suffix) => given[`${prefix}_${suffix}`],
    );
    if (baseUrl !== undefined && !isWebAddress(baseUrl)) complain('BASE_URL', 'must be a web address');
    if (clientId && clientSecret) providers[provider] = { clientId, clientSecret, baseUrl };
    else if (clientId) complain('CLIENT_SECRET', `must be set along with ${prefix}_CLIENT_ID`);
    else if (clientSecret) complain('CLIENT_ID', `must be set along with ${prefix}_CLIENT_SECRET`);
  }
  return { providers };
});

export const identitySettings: z.ZodType<IdentitySettings> = z.intersection(general, social);
