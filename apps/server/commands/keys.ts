import { createPublicKey } from 'node:crypto';
import {
  databaseSettings,
  type KeyPurpose,
  PlatformSettings,
  readSettings,
  secretBoxProvider,
  secretSettings,
  SigningKeys,
  type StoredKey,
} from '#platform';
import { asOperator } from './operator.js';

const PURPOSES = { license: 'LICENSE', 'sign-in': 'SIGN_IN' } as const satisfies Record<string, KeyPurpose>;

export interface KeyOptions {
  purpose: keyof typeof PURPOSES;
  pem?: boolean;
}

function withKeys<T>(work: (keys: SigningKeys) => Promise<T>): Promise<T> {
  const { database, secret } = readSettings(process.env, {
    database: databaseSettings,
    secret: secretSettings,
  });
  const providers = [secretBoxProvider, SigningKeys, { provide: PlatformSettings, useValue: secret }];
  return asOperator({ command: 'keys', database, providers }, (app) => work(app.get(SigningKeys)));
}

function summary({ kid, purpose, status, createdAt }: StoredKey): object {
  return { kid, purpose, status, createdAt };
}

function asPem(jwk: StoredKey['publicJwk']): string {
  const key = createPublicKey({ key: { ...jwk }, format: 'jwk' });
  return key.export({ type: 'spki', format: 'pem' }).toString();
}

function print(value: object): void {
  console.log(JSON.stringify(value, null, 2));
}

export async function list(): Promise<void> {
  print({ keys: (await withKeys((keys) => keys.list())).map(summary) });
}

export async function exportPublic({ purpose, pem }: KeyOptions): Promise<void> {
  const published = await withKeys(async (keys) => {
    await keys.ensureActive(PURPOSES[purpose]);
    return (await keys.published(PURPOSES[purpose])).map(({ publicJwk }) => publicJwk);
  });
  if (pem) process.stdout.write(published.map(asPem).join(''));
  else print({ keys: published });
}

export async function add({ purpose }: KeyOptions): Promise<void> {
  print(summary(await withKeys((keys) => keys.add(PURPOSES[purpose]))));
}

export async function activate(kid: string): Promise<void> {
  print(summary(await withKeys((keys) => keys.activate(kid))));
}

export async function retire(kid: string): Promise<void> {
  print(summary(await withKeys((keys) => keys.retire(kid))));
}
