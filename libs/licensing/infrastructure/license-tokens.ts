import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Clock, KeyRing, PlatformSettings, sha256 } from '#platform';
import { millisecondsBetween } from '#platform/domain';
import type { SignedOfflineToken } from '../domain/offline-tokens.js';
import type { Values } from '../domain/policy.js';

export interface TokenSubject {
  licenseId: string;
  productCode: string;
  entitlements: string[];
  values: Values;
  deviceFingerprint: string;
}

@Injectable()
export class LicenseTokens {
  constructor(
    private readonly keys: KeyRing,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  /** Such a token is signed anew, so that the former key can be retired. */
  isOfFormerKey(token: string | null): boolean {
    return token !== null && !this.keys.signer.isNamedBy(token);
  }

  session(subject: TokenSubject, now: Date, endsAt: Date): Promise<string> {
    return this.keys.signer.sign({ ...this.claims(subject, now, endsAt), aud: subject.productCode });
  }

  /** Its own audience keeps an app that checks only the basic claims from taking it for a session token. */
  async offline(subject: TokenSubject, now: Date, endsAt: Date): Promise<SignedOfflineToken> {
    const claims = this.claims(subject, now, endsAt);
    const token = await this.keys.signer.sign({
      ...claims,
      aud: `${subject.productCode}:offline`,
      typ: 'offline',
    });
    return { token, hash: sha256(token), expiresAt: new Date(claims.exp * 1000), endsAt };
  }

  private claims(subject: TokenSubject, now: Date, endsAt: Date): Record<string, unknown> & { exp: number } {
    const issuedAt = this.clock.toRealTime(now).getTime();
    return {
      iss: this.settings.publicUrl,
      sub: subject.licenseId,
      dfp: subject.deviceFingerprint,
      ent: subject.entitlements,
      ...(Object.keys(subject.values).length > 0 && { val: subject.values }),
      iat: Math.floor(issuedAt / 1000),
      exp: Math.floor((issuedAt + millisecondsBetween(now, endsAt)) / 1000),
      jti: randomUUID(),
    };
  }
}
