import { Injectable } from '@nestjs/common';
import { jwtVerify } from 'jose';
import { Clock, KeyRing, PlatformSettings } from '#platform';
import type { User } from '../domain/user.js';

export const ACCESS_TOKEN_SECONDS = 15 * 60;

export interface AccessClaims {
  iss: string;
  sub: string;
  email: string;
  type: 'access';
  /** The sign-in's id. */
  sid: string;
  client_id?: string;
  iat: number;
  exp: number;
}

@Injectable()
export class AccessTokens {
  constructor(
    private readonly keys: KeyRing,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  issue({ id, email }: User, signIn: { id: string; clientId: string | null }): Promise<string> {
    const iat = Math.floor(this.clock.realNow().getTime() / 1000);
    const holder = { sub: id, email, sid: signIn.id, client_id: signIn.clientId ?? undefined };
    const claims: AccessClaims = {
      iss: this.settings.publicUrl,
      ...holder,
      type: 'access',
      iat,
      exp: iat + ACCESS_TOKEN_SECONDS,
    };
    return this.keys.signer.sign(claims);
  }

  /** Undefined for anything but a live access token of ours. */
  async signInIdOf(token: string): Promise<string | undefined> {
    const key = await this.keys.keyNamedBy(token);
    const verified = key && (await jwtVerify<AccessClaims>(token, key.publicKey).catch(() => undefined));
    return verified?.payload.sid;
  }
}
