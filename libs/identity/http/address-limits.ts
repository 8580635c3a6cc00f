import type { RateLimit } from '#platform';

/** Routes that share a limit share its count, so a page is no way round the API's. */
export const ADDRESS_LIMITS = {
  sendCode: { name: 'send-code', attempts: 60, perSeconds: 600 },
  enterCode: { name: 'enter-code', attempts: 60, perSeconds: 60 },
  login: { name: 'login', attempts: 60, perSeconds: 60 },
  beginFlow: { name: 'begin-flow', attempts: 120, perSeconds: 60 },
  tokens: { name: 'tokens', attempts: 300, perSeconds: 60 },
  logout: { name: 'logout', attempts: 300, perSeconds: 60 },
} satisfies Record<string, RateLimit>;
