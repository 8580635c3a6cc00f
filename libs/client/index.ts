/** What an application embeds. It needs only Node's own modules. */
export { BulcApi, type BulcApiOptions } from './api/bulc-api.js';
export { BulcError, type FailureKind } from './api/bulc-error.js';
export { type DevicePrompt, OAuthLogin } from './api/oauth-login.js';
export { MemoryTokenStore, type Tokens, type TokenStore } from './api/token-store.js';
export type * from './api/types.js';
export { fingerprintOf, machineFingerprint } from './fingerprint.js';
export { LicenseSession, type LicenseSessionOptions } from './license-session.js';
export { type PublicKey, readPublicKeys } from './verifier/public-keys.js';
export {
  type SessionFile,
  sessionFileOf,
  type Unlocked,
  type Verification,
  verifySession,
} from './verifier/session-file.js';
export {
  type Expectations,
  type Failure,
  FAILURES,
  type LicenseClaims,
  type Reason,
  type Values,
  verifyToken,
} from './verifier/token.js';
