import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { choiceSetting, integerSetting, listed, textSetting, urlSetting } from './read-settings.js';

export abstract class PlatformSettings {
  abstract readonly port: number;
  abstract readonly host: string;
  abstract readonly metricsPort: number | undefined;
  abstract readonly metricsHost: string;
  /** Undefined keeps the audit trail for good. */
  abstract readonly auditRetentionDays: number | undefined;
  abstract readonly deliveryRetentionDays: number;
  /** Without a trailing slash; also the `iss` of every token. */
  abstract readonly publicUrl: string;
  /** Other origins whose pages may call the API. */
  abstract readonly allowedOrigins: string[];
  abstract readonly secret: string;
  abstract readonly rateLimits: boolean;
  abstract readonly trustedProxies: number;
  abstract readonly logLevel: string;
  /** Where billing periods, invoice years and quota windows begin. */
  abstract readonly timeZone: string;
}

const hostSetting = textSetting('must be a host name or IP address', (host) => /^[\w.:-]+$/.test(host));

export const secretSetting: z.ZodString = textSetting(
  'must be at least 32 random characters (openssl rand -hex 32)',
  (secret) => secret.length >= 32,
);

/** For commands that need no other platform setting. */
export const secretSettings: z.ZodType<Pick<PlatformSettings, 'secret'>> = z
  .object({ BULC_SECRET: secretSetting })
  .transform((given) => ({ secret: given.BULC_SECRET }));

function isOrigin(text: string): boolean {
  return /^https?:\/\/[^/?#*@]+\/?$/i.test(text) && URL.canParse(text);
}

function isTimeZone(name: string): boolean {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
    return true;
  } catch {
    return false;
  }
}

export const platformSettings: z.ZodType<PlatformSettings> = z
  .object({
    PORT: integerSetting(1, 65_535).default(3000),
    BULC_HOST: hostSetting.default('0.0.0.0'),
    BULC_METRICS_PORT: integerSetting(1, 65_535).optional(),
    BULC_METRICS_HOST: hostSetting.default('127.0.0.1'),
    BULC_PUBLIC_URL: urlSetting(['https:', 'http:'], 'https://licensing.example.com'),
    BULC_ALLOWED_ORIGINS: textSetting(
      'must be origins such as https://shop.example.com, separated by commas',
      (text) => listed(text).every(isOrigin),
    ).default(''),
    BULC_SECRET: secretSetting,
    BULC_AUDIT_RETENTION_DAYS: integerSetting(30, 36_500).optional(),
    BULC_DELIVERY_RETENTION_DAYS: integerSetting(7, 36_500).default(90),
    BULC_TIME_ZONE: textSetting('must be a time zone such as Asia/Seoul', isTimeZone).default('Asia/Seoul'),
    BULC_RATE_LIMITS: choiceSetting(['on', 'off']).default('on'),
    BULC_TRUSTED_PROXIES: integerSetting(0, 10).default(0),
    BULC_LOG_LEVEL: choiceSetting(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  })
  .transform((given) => ({
    port: given.PORT,
    host: given.BULC_HOST,
    metricsPort: given.BULC_METRICS_PORT,
    metricsHost: given.BULC_METRICS_HOST,
    auditRetentionDays: given.BULC_AUDIT_RETENTION_DAYS,
    deliveryRetentionDays: given.BULC_DELIVERY_RETENTION_DAYS,
    publicUrl: given.BULC_PUBLIC_URL.replace(/\/+$/, ''),
    allowedOrigins: listed(given.BULC_ALLOWED_ORIGINS).map((text) => new URL(text).origin),
    secret: given.BULC_SECRET,
    timeZone: given.BULC_TIME_ZONE,
    rateLimits: given.BULC_RATE_LIMITS === 'on',
    trustedProxies: given.BULC_TRUSTED_PROXIES,
    logLevel: given.BULC_LOG_LEVEL,
  }));
