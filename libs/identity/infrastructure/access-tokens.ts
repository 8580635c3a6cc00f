import { jwtVerify } from 'jose';
import { Clock, PlatformSettings, type SigningKey, SigningKeys } from '#platform';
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

export class AccessTokens {
  static readonly provider = {
    provide: AccessTokens,
    inject: [SigningKeys, PlatformSettings, Clock],
    useFactory: async (keys: SigningKeys, settings: PlatformSettings, clock: Clock): Promise<AccessTokens> =>
      new AccessTokens(await keys.load('SIGN_IN'), settings.publicUrl, clock),
  };

  constructor(
    readonly key: SigningKey,
    private readonly issuer: string,
    private readonly clock: Clock,
  ) {}

  issue({ id, email }: User, signIn: { id: string; clientId: string | null }): Promise<string> {
    const iat = Math.floor(this.clock.realNow().getTime() / 1000);
    const holder = { sub: id, email, sid: signIn.id, client_id: signIn.clientId ?? undefined };
    return this.key.sign({
      iss: this.issuer,
      ...holder,
      type: 'access',
      iat,
      exp: iat + ACCESS_TOKEN_SECONDS,
    } satisfies AccessClaims);
  }

  /** Undefined for anything but a live access token of ours. */
  signInIdOf(token: string): Promise<string | undefined> {
    return jwtVerify<AccessClaims>(token, this.key.publicKey, { algorithms: ['RS256'] }).then(
      ({ payload }) => payload.sid,
      () => undefined,
    );
  }
}
