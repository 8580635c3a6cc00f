import { Clock, PlatformSettings, type SigningKey, SigningKeys } from '#platform';
import type { User } from '../domain/user.js';

export const ACCESS_TOKEN_SECONDS = 15 * 60;

export interface AccessClaims {
  iss: string;
  sub: string;
  email: string;
  type: 'access';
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

  issue({ id, email }: User): Promise<string> {
    const iat = Math.floor(this.clock.toRealTime(this.clock.now()).getTime() / 1000);
    const exp = iat + ACCESS_TOKEN_SECONDS;
    return this.key.sign({
      iss: this.issuer,
      sub: id,
      email,
      type: 'access',
      iat,
      exp,
    } satisfies AccessClaims);
  }
}
