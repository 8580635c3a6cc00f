import { describe, expect, it } from '@jest/globals';
import { allowedReturn, matchesRedirect } from './redirects.js';

describe('a redirect', () => {
  it.each([
    ['http://127.0.0.1:5000/cb', 'http://127.0.0.1/cb', true],
    ['http://[::1]:5000/cb', 'http://[::1]:80/cb', true],
    ['http://127.0.0.1:5000/anything?x=1', 'http://127.0.0.1', true],
    ['http://127.0.0.1:5000/anything', 'http://127.0.0.1/', false],
    ['http://127.0.0.1:5000/cb?x=1', 'http://127.0.0.1/cb', false],
    ['http://localhost:5000/cb', 'http://127.0.0.1/cb', false],
    ['http://user@127.0.0.1/cb', 'http://127.0.0.1', false],
    ['http://127.0.0.1\\@evil.example/', 'http://127.0.0.1', false],
    ['http://127.0.0.1/cb#fragment', 'http://127.0.0.1', false],
    ['https://app.example:8443/cb', 'https://app.example/cb', false],
    ['https://APP.example/cb', 'https://app.example/cb', false],
    ['com.example.app:/cb', 'com.example.app:/cb', true],
  ])('%s against the registered %s is %s', (requested, registered, expected) => {
    expect(matchesRedirect(requested, registered)).toBe(expected);
  });
});

describe('a return address', () => {
  it.each([
    ['/account?tab=1', 'https://id.example/account?tab=1'],
    ['https://shop.example/back?cart=2', 'https://shop.example/back?cart=2'],
    ['https://shop.example/back/more', null],
    ['http://shop.example/back', null],
    ['blob:https://id.example/1', null],
    ['/\t/evil.example', null],
    ['.evil.example', null],
  ])('%j is %j', (requested, expected) => {
    expect(allowedReturn(requested, 'https://id.example', ['https://shop.example/back'])).toBe(expected);
  });
});
