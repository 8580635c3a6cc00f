import { Injectable } from '@nestjs/common';
import OAuth2Server from '@node-oauth/oauth2-server';
import { DomainError, plus } from '#platform/domain';
import { AuthorizationCodes } from '../../application/oauth/authorization-codes.js';
import { DeviceAuthorizations } from '../../application/oauth/device-authorizations.js';
import { type OAuthClient, OAuthClients } from '../../application/oauth/oauth-clients.js';
import { SignIns, type TokenPair } from '../../application/sign-in/sign-ins.js';
import type { Proof } from '../../domain/proof.js';

export const DEVICE_GRANT = 'urn:ietf:params:oauth:grant-type:device_code';
export const GRANT_TYPES = ['authorization_code', 'refresh_token', DEVICE_GRANT];

export function libraryClient({
  clientId,
  name,
  redirectUris,
  deviceFlow,
}: OAuthClient): OAuth2Server.Client {
  return {
    id: clientId,
    name,
    redirectUris,
    grants: GRANT_TYPES.filter((grant) => deviceFlow || grant !== DEVICE_GRANT),
  };
}

/** What the OAuth library asks of us at the token endpoint. Every token that it hands out comes from `SignIns`. */
@Injectable()
export class OAuthModel {
  constructor(
    private readonly clients: OAuthClients,
    private readonly codes: AuthorizationCodes,
    private readonly devices: DeviceAuthorizations,
    private readonly signIns: SignIns,
  ) {}

  /** The library would let any client with a PKCE verifier omit its secret; `authenticate` does not. */
  async getClient(clientId: string, secret: string | undefined): Promise<OAuth2Server.Client | false> {
    const client = await this.clients.authenticate(formDecoded(clientId), secret && formDecoded(secret));
    return client ? libraryClient(client) : false;
  }

  async getAuthorizationCode(authorizationCode: string): Promise<OAuth2Server.AuthorizationCode | false> {
    const stored = await this.codes.find(authorizationCode);
    if (!stored) return false;
    return {
      ...stored,
      authorizationCode,
      codeChallengeMethod: 'S256',
      client: { id: stored.clientId, grants: [] },
      user: stored.proof,
    };
  }

  revokeAuthorizationCode({ authorizationCode }: OAuth2Server.AuthorizationCode): Promise<boolean> {
    return this.codes.use(authorizationCode);
  }

  /** The random tokens that the library proposes are dropped. */
  saveToken(
    { authorizationCode }: { authorizationCode: string },
    client: OAuth2Server.Client,
    proof: Proof,
  ): Promise<OAuth2Server.Token> {
    return libraryToken(this.codes.exchange(authorizationCode, proof, client.id), client);
  }

  /** The library has no device grant, and its refresh grant cannot rotate a token atomically or notice reuse. */
  get grantTypes(): OAuth2Server.TokenOptions['extendedGrantTypes'] {
    return {
      refresh_token: grantType('refresh_token', (token, clientId) => this.signIns.refresh(token, [clientId])),
      [DEVICE_GRANT]: grantType('device_code', async (code, clientId) => {
        const outcome = await this.devices.poll(code, clientId);
        if (typeof outcome === 'string') throw oauthError(outcome, outcome.replaceAll('_', ' '));
        return outcome;
      }),
    };
  }
}

export function oauthError(name: string, message: string, code = 400): OAuth2Server.OAuthError {
  return new OAuth2Server.OAuthError(message, { name, code });
}

function grantType(
  parameter: string,
  redeem: (value: string, clientId: string) => Promise<TokenPair>,
): typeof OAuth2Server.AbstractGrantType {
  return class extends OAuth2Server.AbstractGrantType {
    handle(request: OAuth2Server.Request, client: OAuth2Server.Client): Promise<OAuth2Server.Token> {
      const value = (request.body as Record<string, string | undefined>)[parameter];
      if (!value) throw oauthError('invalid_request', `Missing parameter: ${parameter}`);
      return libraryToken(redeem(value, client.id), client);
    }
  };
}

async function libraryToken(
  issuing: Promise<TokenPair>,
  client: OAuth2Server.Client,
): Promise<OAuth2Server.Token> {
  try {
    const { accessToken, refreshToken, expiresIn, user } = await issuing;
    // The library rounds the remaining life down to whole seconds.
    return {
      accessToken,
      refreshToken,
      accessTokenExpiresAt: plus(new Date(), { seconds: expiresIn, milliseconds: 500 }),
      client,
      user,
    };
  } catch (error) {
    throw error instanceof DomainError ? oauthError('invalid_grant', error.message) : error;
  }
}

/** RFC 6749 form-encodes the id and secret inside Basic authentication. Ours need only printable ASCII. */
function formDecoded(text: string): string {
  return text.replace(/%([2-7][0-9a-f])/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
