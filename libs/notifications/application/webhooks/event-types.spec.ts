import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { LicensesImported } from '#licensing';
import { EVENT_TYPES, TEST_EVENT } from './event-types.js';

describe('the event types', () => {
  it('are exactly those that the docs list', () => {
    const rows = readFileSync('docs/webhooks.md', 'utf8').matchAll(/^\| `(\w+\.\w+)` +\|/gm);

    expect([...rows].map(([, type]) => type)).toEqual([...EVENT_TYPES, TEST_EVENT].map(({ type }) => type));
  });

  it('tell of each licence of an import, without its key', () => {
    const license = (id) => ({ id, licenseKey: 'THE-KEY', policySnapshot: { entitlements: [] }, addOns: [] });
    const { messagesOf } = EVENT_TYPES.find(({ sources }) => sources.includes(LicensesImported));

    const messages = messagesOf(new LicensesImported([license('a'), license('b')], new Date()));

    expect(messages.map(({ data }) => data.license.id)).toEqual(['a', 'b']);
    expect(JSON.stringify(messages)).not.toContain('THE-KEY');
  });
});
