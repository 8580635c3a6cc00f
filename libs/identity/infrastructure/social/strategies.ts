/** Builds each provider's passport strategy, and mends what the packages get wrong. Their typings hide these fields. */
import { createRequire } from 'node:module';
import type { Provider } from '../../domain/proof.js';
import type { ProviderSettings } from '../identity-settings.js';

type Callback = (error: unknown, body?: string) => void;
type Verify = (
  accessToken: string,
  refreshToken: string,
  profile: object,
  done: (error: null, user: object) => void,
) => void;

export interface Strategy {
  authenticate: (request: { query: object }, options: { state: string }) => void;
  tokenParams: (options: { state: string }) => object;
  _profileURL?: string;
  _userProfileURL?: string;
  _oauth2: {
    _authorizeUrl: string;
    _accessTokenUrl: string;
    useAuthorizationHeaderforGET: (use: boolean) => void;
    _request: (
      method: string,
      url: string,
      headers: object,
      body: string,
      token: unknown,
      callback: Callback,
    ) => void;
  };
}

const require = createRequire(import.meta.url);

const PACKAGES: Record<
  Provider,
  { name: string; scope?: string[]; authorize: string; token: string; profile: string }
> = {
  kakao: {
    name: 'passport-kakao',
    authorize: 'https://kauth.kakao.com/oauth/authorize',
    token: 'https://kauth.kakao.com/oauth/token',
    profile: 'https://kapi.kakao.com/v2/user/me',
  },
  naver: {
    name: 'passport-naver-v2',
    authorize: 'https://nid.naver.com/oauth2.0/authorize',
    token: 'https://nid.naver.com/oauth2.0/token',
    profile: 'https://openapi.naver.com/v1/nid/me',
  },
  google: {
    name: 'passport-google-oauth20',
    scope: ['openid', 'email', 'profile'],
    authorize: 'https://accounts.google.com/o/oauth2/v2/auth',
    token: 'https://www.googleapis.com/oauth2/v4/token',
    profile: 'https://www.googleapis.com/oauth2/v3/userinfo',
  },
};

export function createStrategy(
  provider: Provider,
  settings: ProviderSettings,
  callbackURL: string,
  timeoutMs: number,
): Strategy {
  const { name, scope, authorize, token, profile } = PACKAGES[provider];
  const { clientId: clientID, clientSecret, baseUrl } = settings;
  const at = (url: string): string => (baseUrl === undefined ? url : baseUrl + new URL(url).pathname);
  const { Strategy } = require(name) as { Strategy: new (options: object, verify: Verify) => Strategy };
  const strategy = new Strategy(
    { clientID, clientSecret, callbackURL, scope },
    (_access, _refresh, user, done) => done(null, user),
  );

  // passport-kakao overwrites these when they are given as options, so all three are set afterwards.
  strategy._oauth2._authorizeUrl = at(authorize);
  strategy._oauth2._accessTokenUrl = at(token);
  strategy[provider === 'naver' ? '_profileURL' : '_userProfileURL'] = at(profile);
  // Otherwise the provider's access token travels in the URL.
  strategy._oauth2.useAuthorizationHeaderforGET(true);
  if (provider === 'naver') strategy.tokenParams = ({ state }) => ({ state });

  // The packages' own HTTP client never times out, and an odd body makes it throw where nobody catches.
  strategy._oauth2._request = (method, url, headers, body, _token, callback) => {
    fetch(url, {
      method,
      headers: { ...headers },
      body: body || undefined,
      redirect: 'error',
      signal: AbortSignal.timeout(timeoutMs),
    })
      .then(async (response) => {
        if (!response.ok) throw new Error(`HTTP ${response.status}`);
        callback(null, await response.text());
      })
      .catch(callback);
  };
  return strategy;
}
