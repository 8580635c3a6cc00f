import { Injectable } from '@nestjs/common';
import OAuth2Server from '@node-oauth/oauth2-server';
import basicAuth from 'basic-auth';
import type { Request } from 'express';
import { isObject, PlatformSettings } from '#platform';
import { DomainError } from '#platform/domain';
import { OAuthClients } from '../../application/oauth/oauth-clients.js';
import type { AuthorizationRequest } from '../../domain/browser-flow.js';
import { matchesRedirect, withQuery } from '../../domain/redirects.js';
import { GRANT_TYPES, libraryClient, oauthError, OAuthModel } from './oauth-model.js';

type Parameters = Record<string, string | undefined>;

const { OAuthError, Request: LibraryRequest, Response: LibraryResponse } = OAuth2Server;

/** Each parameter of ours must come once, in printable ASCII; the library assumes so without checking. */
export function oauthParameters(source: unknown): Parameters {
  const entries = Object.entries(isObject(source) ? source : {}).filter(([, value]) => value !== '');
  const [odd] =
    entries.find(([, value]) => typeof value !== 'string' || !/^[ -~]{1,4096}$/.test(value)) ?? [];
  if (odd !== undefined)
    throw oauthError('invalid_request', 'A parameter is repeated, too long, or not printable ASCII');
  return Object.fromEntries(entries) as Parameters;
}

/** The authorization server, on @node-oauth/oauth2-server. */
@Injectable()
export class OAuthServer {
  constructor(
    private readonly model: OAuthModel,
    private readonly clients: OAuthClients,
    private readonly settings: PlatformSettings,
  ) {}

  /**
   * Has the library check an authorization request before anyone signs in. A fault goes back to the
   * client as a redirect, unless the client or its address is the fault: that is thrown, to be shown.
   */
  async checkAuthorization(request: Request): Promise<AuthorizationRequest | { redirect: string }> {
    const { client_id: clientId, redirect_uri: asked, state } = request.query;
    const client =
      typeof clientId === 'string' && /^[\w.-]+$/.test(clientId) ? await this.clients.find(clientId) : null;
    const redirectUri =
      typeof asked === 'string' &&
      client?.redirectUris.some((known) => matchesRedirect(asked, known)) &&
      asked;
    if (!client || !redirectUri)
      throw new DomainError('invalid', 'INVALID_CLIENT', 'Unknown client_id or redirect_uri.');

    try {
      const query = oauthParameters(request.query);
      if (query.code_challenge_method !== 'S256' || !/^[\w-]{43}$/.test(query.code_challenge ?? '')) {
        throw oauthError(
          'invalid_request',
          'PKCE is required: send code_challenge, with code_challenge_method S256',
        );
      }
      const model = {
        getClient: () => libraryClient(client),
        validateRedirectUri: () => true,
        saveAuthorizationCode: (code: object) => code,
      };
      const { codeChallenge = '' } = await new OAuth2Server({ model: model as never }).authorize(
        new LibraryRequest({ method: 'GET', headers: {}, query: query as Record<string, string> }),
        new LibraryResponse(),
        { allowEmptyState: true, requirePKCE: true, authenticateHandler: { handle: () => ({}) } },
      );
      return {
        clientId: client.clientId,
        clientName: client.name,
        redirectUri,
        state: query.state,
        codeChallenge,
      };
    } catch (error) {
      if (!(error instanceof OAuthError)) throw error;
      const echoed = { state: typeof state === 'string' ? state : undefined, iss: this.settings.publicUrl };
      return {
        redirect: withQuery(redirectUri, { error: error.name, error_description: error.message, ...echoed }),
      };
    }
  }

  async token(request: Request): Promise<object> {
    const { method, headers } = request;
    const response = new LibraryResponse();
    await new OAuth2Server({ model: this.model as never }).token(
      new LibraryRequest({
        method,
        headers: headers as Record<string, string>,
        query: {},
        body: oauthParameters(request.body),
      }),
      response,
      {
        requirePKCE: true,
        extendedGrantTypes: this.model.grantTypes,
        // Whether a secret is needed depends on the client, not on the grant; the model decides.
        requireClientAuthentication: Object.fromEntries(
          [...GRANT_TYPES, 'password', 'client_credentials'].map((grant) => [grant, false]),
        ),
      },
    );
    return response.body as object;
  }

  /** For the endpoints that the library does not have. */
  async authenticateClient(request: Request): Promise<OAuth2Server.Client> {
    const basic = basicAuth(request);
    const { client_id: clientId, client_secret: secret } = oauthParameters(
      basic ? { client_id: basic.name, client_secret: basic.pass } : request.body,
    );
    const client = clientId !== undefined && (await this.model.getClient(clientId, secret));
    if (!client) throw oauthError('invalid_client', 'Unknown client, or a wrong secret', 401);
    return client;
  }
}
