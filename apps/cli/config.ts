import { BulcError, type PublicKey, readPublicKeys } from '#client';
import { readText } from './storage/read.js';

/** Filled in when the commands are bundled. `server` is null in a build for development. */
declare const BULC_BUILD: { version: string; server: { url: string; issuer: string; keys: object } | null };

export const VERSION = BULC_BUILD.version;

export function configError(message: string): BulcError {
  return new BulcError('client', 'NOT_CONFIGURED', message);
}

function givenServerUrl(): string | undefined {
  return process.env.BULC_SERVER_URL?.trim().replace(/\/+$/, '') || BULC_BUILD.server?.url;
}

export function serverUrl(): string {
  const url = givenServerUrl();
  if (url && /^https?:\/\//.test(url) && URL.canParse(url)) return url;
  throw configError(
    "Set BULC_SERVER_URL to the licence server's address, such as https://licensing.example.com.",
  );
}

/** A build with embedded keys trusts those alone. Null if there are none either way. */
export function trustedKeys(): PublicKey[] | null {
  if (BULC_BUILD.server) return readPublicKeys(BULC_BUILD.server.keys);
  const file = process.env.BULC_PUBLIC_KEY_FILE?.trim();
  if (!file) return null;
  try {
    return readPublicKeys(readText(file) ?? '');
  } catch (error) {
    throw configError(`BULC_PUBLIC_KEY_FILE (${file}) cannot be used: ${(error as Error).message}`);
  }
}

/** Without an embedded one: the server's address, or the name that it gave itself at sign-in, as behind a proxy. */
export function trustedIssuers(nameAtSignIn: string | undefined): string[] {
  if (BULC_BUILD.server) return [BULC_BUILD.server.issuer];
  return nameAtSignIn === undefined ? [serverUrl()] : [nameAtSignIn, givenServerUrl() ?? nameAtSignIn];
}
