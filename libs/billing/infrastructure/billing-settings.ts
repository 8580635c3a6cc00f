import { Temporal } from 'temporal-polyfill';
import { z } from 'zod';
import { textSetting } from '#platform';

export abstract class BillingSettings {
  abstract readonly timeZone: string;
}

function isTimeZone(name: string): boolean {
  try {
    Temporal.Instant.fromEpochMilliseconds(0).toZonedDateTimeISO(name);
    return true;
  } catch {
    return false;
  }
}

export const billingSettings: z.ZodType<BillingSettings> = z
  .object({
    BULC_TIME_ZONE: textSetting('must be a time zone such as Asia/Seoul', isTimeZone).default('Asia/Seoul'),
  })
  .transform((given) => ({ timeZone: given.BULC_TIME_ZONE }));
