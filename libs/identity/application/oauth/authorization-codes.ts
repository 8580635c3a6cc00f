import { Injectable } from '@nestjs/common';
import { Clock, Database, PlatformSettings, randomToken, sha256, Transactions } from '#platform';
import { plus } from '#platform/domain';
import type { AuthorizationRequest } from '../../domain/browser-flow.js';
import type { Proof } from '../../domain/proof.js';
import { withQuery } from '../../domain/redirects.js';
import { AuthorizationCodeEntity } from '../../infrastructure/oauth.entities.js';
import { SignIns, type TokenPair } from '../sign-in/sign-ins.js';

const CODE_MINUTES = 2;

@Injectable()
export class AuthorizationCodes {
  constructor(
    private readonly database: Database,
    private readonly transactions: Transactions,
    private readonly signIns: SignIns,
    private readonly settings: PlatformSettings,
    private readonly clock: Clock,
  ) {}

  /** The redirect that ends an authorization: with a code, or with a refusal if there is no proof. */
  async answer(
    { clientId, redirectUri, codeChallenge, state }: AuthorizationRequest,
    proof: Proof | null,
  ): Promise<string> {
    const echoed = { state, iss: this.settings.publicUrl };
    if (!proof) return withQuery(redirectUri, { error: 'access_denied', ...echoed });
    const code = randomToken();
    const expiresAt = plus(this.clock.realNow(), { minutes: CODE_MINUTES });
    const stored = {
      hash: sha256(code),
      clientId,
      redirectUri,
      codeChallenge,
      proof,
      used: false,
      signInId: null,
      expiresAt,
    };
    await this.database.store(AuthorizationCodeEntity, stored);
    return withQuery(redirectUri, { code, ...echoed });
  }

  find(code: string): Promise<AuthorizationCodeEntity | null> {
    return this.database.table(AuthorizationCodeEntity).findOneBy({ hash: sha256(code) });
  }

  /** False if the code was used before. It was then copied, and the sign-in that it gave ends. */
  use(code: string): Promise<boolean> {
    return this.transactions.run(async () => {
      const [stored] = await this.database.lock(AuthorizationCodeEntity, { where: { hash: sha256(code) } });
      if (stored?.signInId) await this.signIns.endCompromised(stored.signInId);
      if (stored?.used !== false) return false;
      await this.database.store(AuthorizationCodeEntity, Object.assign(stored, { used: true }));
      return true;
    });
  }

  exchange(code: string, proof: Proof, clientId: string): Promise<TokenPair> {
    return this.transactions.run(async () => {
      const pair = await this.signIns.start(proof, clientId);
      await this.database
        .table(AuthorizationCodeEntity)
        .update({ hash: sha256(code) }, { signInId: pair.signInId });
      return pair;
    });
  }
}
