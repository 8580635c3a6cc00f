import { z } from 'zod';
import { textSetting, urlSetting } from '#platform';

export abstract class SiteSettings {
  abstract readonly name: string;
  abstract readonly banner: { text: string; url: string | null } | null;
}

const line = textSetting('must be one line of at most 200 characters', (text) =>
  /^\P{Cc}{1,200}$/u.test(text),
);

export const siteSettings: z.ZodType<SiteSettings> = z
  .object({
    BULC_SITE_NAME: line.default('BulC Licensing'),
    BULC_BANNER_TEXT: line.optional(),
    BULC_BANNER_URL: urlSetting(['https:', 'http:'], 'https://status.example.com').optional(),
  })
  .transform(({ BULC_SITE_NAME: name, BULC_BANNER_TEXT: text, BULC_BANNER_URL: url = null }) => ({
    name,
    banner: text === undefined ? null : { text, url },
  }));
