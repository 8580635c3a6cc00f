import { z } from 'zod';
import { choiceSetting } from '#platform';

export abstract class WebhookSettings {
  abstract readonly allowsPrivate: boolean;
}

export const webhookSettings: z.ZodType<WebhookSettings> = z
  .object({ BULC_WEBHOOK_PRIVATE_DESTINATIONS: choiceSetting(['allow', 'refuse']).default('refuse') })
  .transform((given) => ({ allowsPrivate: given.BULC_WEBHOOK_PRIVATE_DESTINATIONS === 'allow' }));
