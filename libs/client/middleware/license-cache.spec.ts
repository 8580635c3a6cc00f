import { afterEach, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { LicenseCache } from './license-cache.js';

beforeEach(() => void jest.useFakeTimers({ now: 0 }));
afterEach(() => void jest.useRealTimers());

describe('the licence cache', () => {
  it('drops the oldest of more than 10,000', () => {
    const cache = new LicenseCache(1000);

    for (let user = 0; user <= 10_000; user++) cache.set(`${user}`, { id: user, expiresAt: null });

    expect(['0', '1', '10000'].map((key) => cache.get(key)?.id)).toEqual([undefined, 1, 10_000]);
  });

  it('keeps no licence beyond its end', () => {
    const cache = new LicenseCache(1000);
    cache.set('user', { id: 1, expiresAt: new Date(500).toISOString() });

    jest.setSystemTime(499);
    expect(cache.get('user')).toMatchObject({ id: 1 });
    jest.setSystemTime(500);
    expect(cache.get('user')).toBeUndefined();
  });
});
