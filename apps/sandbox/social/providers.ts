/** What sets the three providers apart on the wire. */

/** Whoever the consent page was filled in as. */
export interface Person {
  id: string;
  name: string;
  email: string;
  verified: boolean;
  /** Google only: the Workspace domain. */
  hd: string;
}

export interface StandInProvider {
  title: string;
  paths: { authorize: string; token: string; profile: string };
  exampleId: string;
  idPattern: RegExp;
  /** Answers what is wrong with an authorization request, if anything. */
  checkAuthorization?: (query: Record<string, unknown>) => string | undefined;
  needsStateForToken?: boolean;
  tokenErrorStatus: number;
  tokenType: string;
  /** As text, since a Kakao id may be a number that JavaScript cannot hold. */
  profile: (person: Person) => string;
  profileError: object;
}

export const STAND_IN_PROVIDERS: Record<string, StandInProvider> = {
  kakao: {
    title: 'Kakao',
    paths: { authorize: '/oauth/authorize', token: '/oauth/token', profile: '/v2/user/me' },
    exampleId: '9007199254740993',
    idPattern: /^[1-9]\d{0,18}$/,
    tokenErrorStatus: 400,
    tokenType: 'bearer',
    profile: ({ id, name, email, verified }) => {
      const mail = email ? { is_email_valid: true, is_email_verified: verified, email } : {};
      const account = {
        ...(name && { profile: { nickname: name } }),
        email_needs_agreement: !email,
        ...mail,
      };
      return `{"id":${id},"kakao_account":${JSON.stringify(account)}}`;
    },
    profileError: { msg: 'this access token does not exist', code: -401 },
  },
  naver: {
    title: 'Naver',
    paths: { authorize: '/oauth2.0/authorize', token: '/oauth2.0/token', profile: '/v1/nid/me' },
    exampleId: 'Qx7_sandbox-Id2',
    idPattern: /^[\w-]{1,64}$/,
    checkAuthorization: ({ state }) => (state ? undefined : 'state is required'),
    needsStateForToken: true,
    tokenErrorStatus: 200,
    tokenType: 'bearer',
    profile: ({ id, name, email }) =>
      JSON.stringify({
        resultcode: '00',
        message: 'success',
        response: { id, ...(email && { email }), ...(name && { name }) },
      }),
    profileError: { resultcode: '024', message: 'Authentication failed' },
  },
  google: {
    title: 'Google',
    paths: { authorize: '/o/oauth2/v2/auth', token: '/oauth2/v4/token', profile: '/oauth2/v3/userinfo' },
    exampleId: '108123456789012345678',
    idPattern: /^[!-~]{1,255}$/,
    checkAuthorization: ({ scope }) => (scope ? undefined : 'scope is required'),
    tokenErrorStatus: 400,
    tokenType: 'Bearer',
    profile: ({ id, name, email, verified, hd }) =>
      JSON.stringify({
        sub: id,
        ...(name && { name }),
        ...(email && { email, email_verified: verified }),
        ...(hd && { hd }),
      }),
    profileError: { error: 'invalid_request', error_description: 'Invalid Credentials' },
  },
};
