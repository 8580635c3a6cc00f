import { describe, expect, it } from '@jest/globals';
import { identityFrom } from './profiles.js';

const read = (provider, profile) => identityFrom(provider, JSON.stringify(profile));

describe("a provider's profile", () => {
  it('gives the top-level id exactly, whatever else is called id', () => {
    const raw = '{"properties":{"id":1,"nickname":"\\"id\\":2"},"id":9223372036854775807}';

    expect(identityFrom('kakao', raw)).toEqual({
      provider: 'kakao',
      providerId: '9223372036854775807',
      name: null,
      email: null,
      emailTrusted: false,
    });
  });

  it.each([
    [
      'kakao',
      { id: 1, kakao_account: { email: 'Min@Example.com', is_email_valid: true, is_email_verified: true } },
      'min@example.com',
      true,
    ],
    [
      'kakao',
      {
        id: 1,
        kakao_account: { email: 'mi***@example.com', is_email_valid: false, is_email_verified: true },
      },
      null,
      false,
    ],
    ['naver', { response: { id: 'a', email: 'min@naver.com' } }, 'min@naver.com', false],
    ['google', { sub: '1', email: 'min@gmail.com', email_verified: 'false' }, 'min@gmail.com', false],
    ['google', { sub: '1', email: 'min@notgmail.com', email_verified: true }, 'min@notgmail.com', false],
    [
      'google',
      { sub: '1', email: 'a@b.com\r\nBcc: c@d.com', email_verified: true, hd: 'b.com' },
      null,
      false,
    ],
  ])('from %s, %j, has the address %j, trusted: %s', (provider, profile, email, emailTrusted) => {
    expect(read(provider, profile)).toMatchObject({ email, emailTrusted });
  });

  it('has a name that can be stored, and must have an id', () => {
    expect(read('google', { sub: '1', name: ` \u0000${'가'.repeat(200)}` }).name).toBe('가'.repeat(100));
    expect(() => read('naver', { response: {} })).toThrow();
  });
});
