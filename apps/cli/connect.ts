import { BulcApi } from '#client';
import { serverUrl } from './config.js';
import { StoredTokens } from './storage/stored-tokens.js';

export function connect(): BulcApi {
  return new BulcApi({ serverUrl: serverUrl(), tokens: new StoredTokens() });
}
