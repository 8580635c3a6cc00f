import { OAuthLogin } from '#client';
import { Browser } from './browser.js';
import { ok } from './client.js';
import { PASSWORD, unique } from './world.js';

export const ADMIN_API_KEY = 'c2Fhcy1hZG1pbi1rZXk+Zm9yL3Rlc3RzLW9ubHk=';

export function automate(world, path, body, key = ADMIN_API_KEY) {
  return world.stranger.post(`//api/admin/${path}`, body, { 'x-api-key': key });
}

/** The calls that an automation and a SaaS make about one user and service. */
export function saasCalls(world, user, serviceCode) {
  const subscriber = { email: user.email, serviceCode };
  return {
    activate: (details = {}) => automate(world, 'subscriptions/activate', { ...subscriber, ...details }),
    deactivate: () => automate(world, 'subscriptions/deactivate', subscriber),
    access: () => ok(user.get(`//api/subscriptions/${serviceCode}`)),
    licenses: async () => (await ok(user.get(`/me/licenses?productCode=${serviceCode}`))).licenses,
  };
}

/** A new user in front of a new service. */
export async function visitor(world) {
  const [user, { service }] = await Promise.all([
    world.signUp(),
    ok(automate(world, 'services', { code: unique('ppop'), name: 'PPOP Editor' })),
  ]);
  return { user, service, ...saasCalls(world, user, service.code) };
}

/** The same user, signed in through a newly registered OAuth client. */
export async function throughClient(world, user, clientId = unique('saas')) {
  const client = { clientId, name: 'Editor', redirectUris: ['http://127.0.0.1'] };
  await ok(world.admin.post('/admin/oauth-clients', client));
  const login = new OAuthLogin({ serverUrl: world.sandbox.info.serverUrl, clientId });
  let visit;
  const signIn = async (url) => {
    const browser = await new Browser(world).open(url);
    await fetch((await browser.press('Sign in', { email: user.email, password: PASSWORD })).url);
  };
  const { accessToken } = await login.withBrowser((url) => void (visit = signIn(url)));
  await visit;
  return user.as({ ...user.account, accessToken });
}
