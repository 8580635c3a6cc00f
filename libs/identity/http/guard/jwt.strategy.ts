import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { ExtractJwt, Strategy } from 'passport-jwt';
import type { Caller } from '#platform';
import { type AccessClaims, AccessTokens } from '../../infrastructure/access-tokens.js';

/** The key signs nothing but our access tokens, so `iss` is not compared: a new public URL signs nobody out. */
@Injectable()
export class JwtStrategy extends PassportStrategy(Strategy) {
  constructor({ key }: AccessTokens) {
    super({
      jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
      // The typings lack KeyObject, which works and spares parsing a PEM on every request.
      secretOrKey: key.publicKey as unknown as Buffer,
      algorithms: ['RS256'],
    });
  }

  validate({ sub, sid, type }: Partial<AccessClaims>): Caller | false {
    return type === 'access' && sub !== undefined && sid !== undefined && { id: sub, signInId: sid };
  }
}
