import { LosslessNumber, parse } from 'lossless-json';
import { z } from 'zod';
import { isEmailAddress } from '#platform';
import { truncate } from '#platform/domain';
import type { Provider, SocialIdentity } from '../../domain/proof.js';

type Claims = Omit<SocialIdentity, 'provider'>;

const id = z
  .union([z.string(), z.instanceof(LosslessNumber).transform(String)])
  .pipe(z.string().regex(/^[!-~]{1,255}$/));
const email = z.string().toLowerCase().refine(isEmailAddress).nullable().catch(null);
const name = z
  .string()
  .transform((text) => truncate(text.replace(/[\p{Cc}\p{Cs}]/gu, '').trim(), 100) || null)
  .catch(null);
/** Not by truthiness: the flag may come as the text "false". */
const flag = z
  .unknown()
  .optional()
  .transform((value) => value === true || value === 'true');

const kakaoAccount = z.object({
  email,
  is_email_valid: flag,
  is_email_verified: flag,
  profile: z.object({ nickname: name }).optional(),
});

const PROFILES: Record<Provider, z.ZodType<Claims>> = {
  kakao: z
    .object({ id, kakao_account: kakaoAccount.optional() })
    .transform(({ id: providerId, kakao_account: account }) => ({
      providerId,
      name: account?.profile?.nickname ?? null,
      // An address that is no longer valid has passed to another Kakao account, and may be masked.
      email: account?.is_email_valid ? account.email : null,
      emailTrusted: account?.is_email_verified ?? false,
    })),
  // Naver's is a contact address that the user may set to anything.
  naver: z.object({ response: z.object({ id, email, name, nickname: name }) }).transform(({ response }) => ({
    providerId: response.id,
    name: response.name ?? response.nickname,
    email: response.email,
    emailTrusted: false,
  })),
  // Google knows who holds an address today only for Gmail and for Workspace domains.
  google: z
    .object({ sub: id, name, email, email_verified: flag, hd: z.string().optional() })
    .transform((profile) => ({
      providerId: profile.sub,
      name: profile.name,
      email: profile.email,
      emailTrusted:
        profile.email_verified && (Boolean(profile.hd) || (profile.email?.endsWith('@gmail.com') ?? false)),
    })),
};

/** Reads the provider's own text, not passport's profile, in which a large Kakao id is already rounded. */
export function identityFrom(provider: Provider, rawProfile: string): SocialIdentity {
  const claims = PROFILES[provider].parse(parse(rawProfile));
  return { ...claims, provider, emailTrusted: claims.emailTrusted && claims.email !== null };
}
