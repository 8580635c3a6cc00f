import { createPublicKey, type JsonWebKey, type KeyObject } from 'node:crypto';

export interface PublicKey {
  /** A key from PEM has none, and is tried on every token. */
  kid?: string;
  key: KeyObject;
}

const PEM = /-----BEGIN (RSA )?PUBLIC KEY-----[^-]+-----END (RSA )?PUBLIC KEY-----/g;

/** Reads a JWK set, one JWK, or any number of PEM blocks. */
export function readPublicKeys(source: string | object): PublicKey[] {
  const text = (typeof source === 'string' ? source : JSON.stringify(source)).trim();
  if (/PRIVATE KEY-----|"d"\s*:/.test(text))
    throw new Error('This is a private key. Give out only public ones.');
  const keys = text.startsWith('{')
    ? fromJson(text)
    : (text.match(PEM) ?? []).map((pem) => ({ key: createPublicKey(pem) }));
  if (keys.length === 0) throw new Error('No public key was found. Expected a JWK set or PEM.');
  if (
    keys.every(
      ({ key }) => key.asymmetricKeyType === 'rsa' && (key.asymmetricKeyDetails?.modulusLength ?? 0) >= 2048,
    )
  )
    return keys;
  throw new Error('Every key must be RSA, of at least 2048 bits.');
}

function fromJson(text: string): PublicKey[] {
  const parsed = JSON.parse(text) as JsonWebKey & { keys?: JsonWebKey[] };
  return (parsed.keys ?? [parsed]).map((jwk) => ({
    kid: typeof jwk.kid === 'string' ? jwk.kid : undefined,
    key: createPublicKey({ key: jwk, format: 'jwk' }),
  }));
}
