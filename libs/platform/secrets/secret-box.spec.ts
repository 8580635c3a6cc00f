import { describe, expect, it } from '@jest/globals';
import { SecretBox } from './secret-box.js';

const box = new SecretBox({ secret: 'one secret' });

describe('a sealed value', () => {
  it('opens to what was sealed, and never looks the same twice', () => {
    expect(box.open(box.seal('계좌 110-123'))).toBe('계좌 110-123');
    expect(box.seal('same')).not.toBe(box.seal('same'));
  });

  it('does not open under another secret, altered, or with a shortened tag', () => {
    const [format, nonce, body, tag] = box.seal('a private key').split('.');
    const altered = (body[0] === 'A' ? 'B' : 'A') + body.slice(1);

    expect(() => new SecretBox({ secret: 'another' }).open([format, nonce, body, tag].join('.'))).toThrow(
      'BULC_SECRET',
    );
    expect(() => box.open([format, nonce, altered, tag].join('.'))).toThrow('Cannot decrypt');
    expect(() => box.open([format, nonce, body, tag.slice(0, 6)].join('.'))).toThrow('Cannot decrypt');
  });
});
