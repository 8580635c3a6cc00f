import { describe, expect, it } from '@jest/globals';
import { breakingChanges } from './breaking-changes.js';
import { recorded, RELEASES } from './recorded.js';

const { document } = globalThis.preloaded.contract;
const VALIDATE = '/api/v1/licenses/validate';

function afterChange(change) {
  const changed = JSON.parse(JSON.stringify(document));
  change(changed.components.schemas, changed.paths);
  return breakingChanges(document, changed);
}

describe('the API', () => {
  it.each(RELEASES)('breaks nothing that release %s promised', (release) => {
    expect(breakingChanges(JSON.parse(recorded(release, 'openapi.json')), document)).toEqual([]);
  });

  it.each([
    ['validate is gone', (_, paths) => delete paths[VALIDATE]],
    ['200 is gone', (_, paths) => delete paths[VALIDATE].post.responses[200]],
    ['another access rule', (_, paths) => (paths[VALIDATE].post['x-access'] = 'first-party')],
    ['query currency is gone', (_, paths) => (paths['/api/v1/catalog'].get.parameters = [])],
    ['sessionToken is gone', ({ VerdictView }) => delete VerdictView.properties.sessionToken],
    ['sessionToken may now be missing', ({ VerdictView }) => (VerdictView.required = [])],
    [
      'sessionToken may now be null',
      ({ VerdictView }) => (VerdictView.properties.sessionToken.nullable = true),
    ],
    [
      'entitlements[] has another type',
      ({ VerdictView }) => (VerdictView.properties.entitlements.items.type = 'integer'),
    ],
    ['has lost the value', ({ RefusalView }) => RefusalView.properties.errorCode.enum.pop()],
    ['clientOs is now required', ({ ValidateRequest }) => ValidateRequest.required.push('clientOs')],
    ['clientOs takes less', ({ ValidateRequest }) => ValidateRequest.properties.clientOs.maxLength--],
  ])('would be found to break if %s', (complaint, change) => {
    expect(afterChange(change)).toContainEqual(expect.stringContaining(complaint));
  });

  it('may gain routes, fields and codes, and take more', () => {
    const found = afterChange(({ VerdictView, ValidateRequest, RefusalView }, paths) => {
      paths['/new'] = paths[VALIDATE];
      VerdictView.properties.note = ValidateRequest.properties.note = { type: 'string' };
      VerdictView.required.push('note');
      ValidateRequest.required = [];
      ValidateRequest.properties.clientOs.maxLength++;
      RefusalView.properties.errorCode.enum.push('NEW');
    });

    expect(found).toEqual([]);
  });
});
