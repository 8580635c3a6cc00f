import { Injectable } from '@nestjs/common';
import { PassportStrategy } from '@nestjs/passport';
import { ExtractJwt, Strategy } from 'passport-jwt';
import { type Caller, KeyRing } from '#platform';
import type { AccessClaims } from '../../infrastructure/access-tokens.js';

/** The keys sign nothing but our access tokens, so `iss` is not compared: a new public URL signs nobody out. */
@Injectable()
export class JwtStrategy extends PassportStrategy(Strategy) {
  constructor(keys: KeyRing) {
    super({
      jwtFromRequest: ExtractJwt.fromAuthHeaderAsBearerToken(),
      algorithms: ['RS256'],
      secretOrKeyProvider: (_request, token: string, done) => {
        // The typings lack KeyObject, which works and spares parsing a PEM on every request.
        keys
          .keyNamedBy(token)
          .then(
            (key) => done(key ? null : new Error('Unknown key'), key?.publicKey as unknown as Buffer),
            done,
          );
      },
    });
  }

  validate({ sub, sid, type }: Partial<AccessClaims>): Caller | false {
    return type === 'access' && sub !== undefined && sid !== undefined && { id: sub, signInId: sid };
  }
}
