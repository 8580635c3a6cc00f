import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const FORMAT = 'v1';

/** Finds sealed values inside a longer text. */
export const SEALED_VALUE = /v1\.[\w-]{16}\.[\w-]*\.[\w-]{22}/g;

/** AES-256-GCM and HMAC-SHA-256, under keys derived from BULC_SECRET. */
export class SecretBox {
  private readonly encryptionKey: Buffer;
  private readonly signingKey: Buffer;
  private readonly digestKey: Buffer;

  /** Stored digests cannot be made again, so a database keeps the digest key of its first secret. */
  constructor({ secret, sealedDigestKey }: { secret: string; sealedDigestKey?: string }) {
    this.encryptionKey = Buffer.from(hkdfSync('sha256', secret, 'bulc', 'encryption', 32));
    this.signingKey = Buffer.from(hkdfSync('sha256', secret, 'bulc', 'digest', 32));
    this.digestKey = sealedDigestKey ? Buffer.from(this.open(sealedDigestKey), 'hex') : this.signingKey;
  }

  seal(text: string): string {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', this.encryptionKey, nonce);
    const body = Buffer.concat([cipher.update(text, 'utf8'), cipher.final()]);
    return [FORMAT, ...[nonce, body, cipher.getAuthTag()].map((part) => part.toString('base64url'))].join(
      '.',
    );
  }

  open(sealed: string): string {
    const [, nonce = '', body = '', tag = ''] = sealed.split('.');
    try {
      const decipher = createDecipheriv('aes-256-gcm', this.encryptionKey, Buffer.from(nonce, 'base64url'), {
        authTagLength: 16,
      });
      decipher.setAuthTag(Buffer.from(tag, 'base64url'));
      return Buffer.concat([decipher.update(body, 'base64url'), decipher.final()]).toString('utf8');
    } catch {
      throw new Error(
        'Cannot decrypt stored data: BULC_SECRET is not the one this database was set up with.',
      );
    }
  }

  /** A keyed hash to store: a copy of the database is not enough to try all values. */
  digest(text: string): string {
    return createHmac('sha256', this.digestKey).update(text).digest('hex');
  }

  /** A keyed hash to hand out. It lapses with the secret, so a former one forges nothing. */
  sign(text: string): string {
    return createHmac('sha256', this.signingKey).update(text).digest('hex');
  }

  digestKeySealedBy(successor: SecretBox): string {
    return successor.seal(this.digestKey.toString('hex'));
  }
}
