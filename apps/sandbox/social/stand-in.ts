import { randomUUID } from 'node:crypto';
import express, { type Router } from 'express';
import { z } from 'zod';
import { consentPage, OUTCOMES } from './consent-page.js';
import { type Person, STAND_IN_PROVIDERS, type StandInProvider } from './providers.js';

type Outcome = keyof typeof OUTCOMES;

interface Consent {
  person: Person;
  outcome: Outcome;
  state: unknown;
}

const CLIENT_ID = 'sandbox-client';
const CLIENT_SECRET = 'sandbox-secret';

const consentForm = z.object({
  id: z.string().trim(),
  name: z.string().trim().default(''),
  email: z.string().trim().default(''),
  hd: z.string().trim().default(''),
  verified: z.stringbool().default(false),
  outcome: z.enum(Object.keys(OUTCOMES) as Outcome[]).default('allow'),
});

/** The settings that send a server to the stand-ins. */
export function socialSettings(sandboxUrl: string): Record<string, string> {
  const settings = Object.keys(STAND_IN_PROVIDERS).flatMap((name): [string, string][] => [
    [`${name.toUpperCase()}_CLIENT_ID`, CLIENT_ID],
    [`${name.toUpperCase()}_CLIENT_SECRET`, CLIENT_SECRET],
    [`${name.toUpperCase()}_BASE_URL`, `${sandboxUrl}/${name}`],
  ]);
  return Object.fromEntries(settings);
}

export function socialStandIns(serverUrl: () => string): Router {
  const router = express.Router();
  for (const [name, provider] of Object.entries(STAND_IN_PROVIDERS)) {
    router.use(
      `/${name}`,
      standIn(provider, () => `${serverUrl()}/api/v1/auth/social/${name}/callback`),
    );
  }
  return router;
}

function standIn(provider: StandInProvider, registeredCallback: () => string): Router {
  const [codes, tokens] = [new Map<string, Consent>(), new Map<string, Consent>()];
  const router = express.Router().use(express.urlencoded());

  router.all(provider.paths.authorize, (request, response) => {
    const { client_id: clientId, redirect_uri: redirectUri, response_type: type, state } = request.query;
    const known = clientId === CLIENT_ID && redirectUri === registeredCallback() && type === 'code';
    const problem = known
      ? provider.checkAuthorization?.(request.query)
      : 'client_id, redirect_uri or response_type is wrong';
    if (problem !== undefined) return void response.status(400).type('text').send(problem);
    if (request.method !== 'POST') return void response.type('html').send(consentPage(provider));

    const { outcome, ...person } = consentForm.parse(request.body);
    if (!provider.idPattern.test(person.id))
      return void response.status(400).type('text').send(`No ${provider.title} id looks like that.`);
    const answer = new URLSearchParams(typeof state === 'string' ? { state } : {});
    if (outcome === 'cancel' || outcome === 'error') {
      answer.set('error', outcome === 'cancel' ? 'access_denied' : 'server_error');
      answer.set('error_description', OUTCOMES[outcome]);
    } else {
      const code = randomUUID();
      codes.set(code, { person, outcome, state });
      answer.set('code', code);
    }
    response.redirect(`${registeredCallback()}?${answer.toString()}`);
  });

  router.post(provider.paths.token, (request, response) => {
    const form = (request.body ?? {}) as Record<string, string | undefined>;
    const consent = codes.get(form.code ?? '');
    codes.delete(form.code ?? '');
    const authenticated = form.client_id === CLIENT_ID && form.client_secret === CLIENT_SECRET;
    const matches = form.grant_type === 'authorization_code' && form.redirect_uri === registeredCallback();
    if (
      !consent ||
      !authenticated ||
      !matches ||
      (provider.needsStateForToken && form.state !== consent.state) ||
      consent.outcome === 'token-error'
    ) {
      return void response
        .status(provider.tokenErrorStatus)
        .json({ error: 'invalid_grant', error_description: 'The code is not valid' });
    }
    if (consent.outcome === 'hang') return;
    if (consent.outcome === 'garbage') return void response.json(null);
    const token = randomUUID();
    tokens.set(token, consent);
    response.json({
      token_type: provider.tokenType,
      access_token: token,
      refresh_token: randomUUID(),
      expires_in: 3600,
    });
  });

  return router.get(provider.paths.profile, (request, response) => {
    // As the providers document it: in the header, never in the query.
    const consent = tokens.get(request.get('authorization')?.replace(/^Bearer /, '') ?? '');
    if (consent && consent.outcome !== 'profile-error')
      response.type('json').send(provider.profile(consent.person));
    else response.status(401).json(provider.profileError);
  });
}
