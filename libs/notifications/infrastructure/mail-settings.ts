import { z } from 'zod';
import { textSetting, urlSetting } from '#platform';

export abstract class MailSettings {
  abstract readonly smtpUrl: string;
  abstract readonly from: string;
}

export const mailSettings: z.ZodType<MailSettings> = z
  .object({
    SMTP_URL: urlSetting(['smtp:', 'smtps:'], 'smtps://user:password@mail.example.com:465'),
    MAIL_FROM: textSetting('must be a sender such as "Vendor <no-reply@example.com>"', (from) =>
      /^(?:[^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/.test(from),
    ),
  })
  .transform((given) => ({ smtpUrl: given.SMTP_URL, from: given.MAIL_FROM }));
