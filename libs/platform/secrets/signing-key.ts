import { createPublicKey, type KeyObject, sign } from 'node:crypto';
import { promisify } from 'node:util';
import type { PublicJwk } from './signing-key.entity.js';

const signAsync = promisify(sign);

function encode(part: object): string {
  return Buffer.from(JSON.stringify(part)).toString('base64url');
}

export class SigningKey {
  readonly publicKey: KeyObject;
  private readonly header: string;

  constructor(
    readonly publicJwk: PublicJwk,
    private readonly privateKey: KeyObject,
  ) {
    this.publicKey = createPublicKey(privateKey);
    this.header = `${encode({ alg: 'RS256', typ: 'JWT', kid: publicJwk.kid })}.`;
  }

  /** A compact RS256 JWT. Node's own signer is several times faster than node-jose's, and off the event loop. */
  async sign(claims: object): Promise<string> {
    const content = this.header + encode(claims);
    const signature = await signAsync('sha256', Buffer.from(content), this.privateKey);
    return `${content}.${signature.toString('base64url')}`;
  }

  /** Whether a token says that this key signed it. It does not check the signature. */
  isNamedBy(token: string): boolean {
    return token.startsWith(this.header);
  }
}
