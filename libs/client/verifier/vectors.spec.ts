import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { fingerprintOf } from '../fingerprint.js';
import { readPublicKeys } from './public-keys.js';
import { verifySession } from './session-file.js';
import { FAILURES } from './token.js';

const { cases, fingerprints, ...vectors } = JSON.parse(readFileSync('examples/vectors/vectors.json', 'utf8'));
const keys = readPublicKeys(vectors.keys);
const pemOf = (key) => key.export({ type: 'spki', format: 'pem' });

describe('the vectors that Java and Python are run against too', () => {
  it.each(cases)('$name', ({ session, expected, ...situation }) => {
    const result = verifySession(session, { ...vectors, ...situation, keys });

    expect(result).toMatchObject({ valid: !expected.reason, ...expected });
  });

  it.each(fingerprints)('fingerprint $machineId', ({ machineId, fingerprint }) => {
    expect(fingerprintOf(machineId)).toBe(fingerprint);
  });

  it('cover every reason', () => {
    expect(new Set(cases.flatMap(({ expected }) => expected.reason ?? []))).toEqual(
      new Set(Object.keys(FAILURES)),
    );
  });
});

describe('public keys', () => {
  it('are read from several PEM blocks with Windows line ends, and verify the same tokens', () => {
    const fromPem = readPublicKeys(
      keys
        .map(({ key }) => pemOf(key))
        .join('\n')
        .replaceAll('\n', '\r\n'),
    );

    for (const { session, expected, ...situation } of cases.filter((each) => !each.expected.reason)) {
      expect(verifySession(session, { ...vectors, ...situation, keys: fromPem })).toMatchObject(expected);
    }
  });

  it('are refused when private, weak, of another kind, or absent', () => {
    const weak = generateKeyPairSync('rsa', { modulusLength: 1024 });

    expect(() => readPublicKeys(weak.privateKey.export({ type: 'pkcs8', format: 'pem' }))).toThrow(
      'private key',
    );
    expect(() => readPublicKeys(weak.privateKey.export({ format: 'jwk' }))).toThrow('private key');
    expect(() => readPublicKeys(pemOf(weak.publicKey))).toThrow('2048');
    expect(() => readPublicKeys(pemOf(generateKeyPairSync('ed25519').publicKey))).toThrow('RSA');
    expect(() => readPublicKeys('{"keys": []}')).toThrow('No public key');
  });
});
