const KEY = 'referral';

/** A partner's link is `/?ref=<code>`. The code waits here while the visitor signs up. */
export function rememberReferral(code: string | undefined): void {
  if (code) sessionStorage.setItem(KEY, code);
}

export function rememberedReferral(): string | undefined {
  return sessionStorage.getItem(KEY) ?? undefined;
}

export function forgetReferral(): void {
  sessionStorage.removeItem(KEY);
}
