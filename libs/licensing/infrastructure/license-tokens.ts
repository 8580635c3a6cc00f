import { randomUUID } from 'node:crypto';
import { Clock, PlatformSettings, sha256, type SigningKey, SigningKeys } from '#platform';
import { millisecondsBetween } from '#platform/domain';
import type { SignedOfflineToken } from '../domain/offline-tokens.js';

export interface TokenSubject {
  licenseId: string;
  productCode: string;
  entitlements: string[];
  deviceFingerprint: string;
}

export class LicenseTokens {
  static readonly provider = {
    provide: LicenseTokens,
    inject: [SigningKeys, PlatformSettings, Clock],
    useFactory: async (keys: SigningKeys, settings: PlatformSettings, clock: Clock): Promise<LicenseTokens> =>
      new LicenseTokens(await keys.load('LICENSE'), settings.publicUrl, clock),
  };

  constructor(
    readonly key: SigningKey,
    private readonly issuer: string,
    private readonly clock: Clock,
  ) {}

  session(subject: TokenSubject, now: Date, endsAt: Date): Promise<string> {
    return this.key.sign({ ...this.claims(subject, now, endsAt), aud: subject.productCode });
  }

  /** Its own audience keeps an app that checks only the basic claims from taking it for a session token. */
  async offline(subject: TokenSubject, now: Date, endsAt: Date): Promise<SignedOfflineToken> {
    const claims = this.claims(subject, now, endsAt);
    const token = await this.key.sign({ ...claims, aud: `${subject.productCode}:offline`, typ: 'offline' });
    return { token, hash: sha256(token), expiresAt: new Date(claims.exp * 1000), endsAt };
  }

  private claims(subject: TokenSubject, now: Date, endsAt: Date): Record<string, unknown> & { exp: number } {
    const issuedAt = this.clock.toRealTime(now).getTime();
    return {
      iss: this.issuer,
      sub: subject.licenseId,
      dfp: subject.deviceFingerprint,
      ent: subject.entitlements,
      iat: Math.floor(issuedAt / 1000),
      exp: Math.floor((issuedAt + millisecondsBetween(now, endsAt)) / 1000),
      jti: randomUUID(),
    };
  }
}
