import { createHmac } from 'node:crypto';
import { derive } from '../data-folder.js';

/** Far longer than the stores' 5 seconds, which a busy development machine can miss. */
const DEADLINE_MS = 60_000;

/** The server's answer; a status of 0 stands for none in time. */
export interface Answer {
  status: number;
  body: unknown;
}

/** A store's side of the webhook that the seller set up. */
export interface StoreHook {
  secret: string;
  url: () => string;
  /** Undefined unless the store has a signing secret. */
  sign: (stamp: number, body: string) => string | undefined;
}

export function storeHook(
  store: string,
  sandboxSecret: string,
  environment: NodeJS.ProcessEnv,
  serverUrl: () => string,
): StoreHook {
  const setting = (kind: string): string =>
    environment[`${store.toUpperCase()}_${kind}_SECRET`]?.trim() ?? '';
  const secret = setting('WEBHOOK') || derive(sandboxSecret, store);
  const signing = setting('SIGNING');
  return {
    secret,
    url: () => `${serverUrl()}/api/webhooks/${store}?secret=${secret}`,
    sign: (stamp, body) =>
      signing ? createHmac('sha256', signing).update(`${stamp}.${body}`).digest('hex') : undefined,
  };
}

/** Another stand-in on this machine may take the place of ours; the real Gumroad may not. */
export function gumroadApiUrl(environment: NodeJS.ProcessEnv, sandboxUrl: string): string {
  const url = environment.GUMROAD_API_URL?.trim() ?? '';
  const isLocal = URL.canParse(url) && ['127.0.0.1', 'localhost', '[::1]'].includes(new URL(url).hostname);
  return isLocal ? url : `${sandboxUrl}/gumroad-api`;
}

export async function deliver(url: string, headers: Record<string, string>, body: string): Promise<Answer> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      signal: AbortSignal.timeout(DEADLINE_MS),
    });
    return { status: response.status, body: await response.json() };
  } catch {
    return { status: 0, body: null };
  }
}
