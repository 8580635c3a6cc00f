import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from '@jest/globals';
import { fingerprintOf, machineIdIn } from '../../../libs/client/fingerprint.js';
import { generatedFingerprint } from './device-id.js';
import { foldersFor } from './folders.js';

const scratch = mkdtempSync(join(tmpdir(), 'bulc-storage-'));
const ID = '0123456789abcdef0123456789abcdef';
const file = (name, content) => (writeFileSync(join(scratch, name), content), join(scratch, name));

afterAll(() => rmSync(scratch, { recursive: true }));

describe('the default folders', () => {
  it.each([
    [
      'win32',
      { APPDATA: 'C:\\Users\\김민\\AppData\\Roaming', ProgramData: 'D:\\Data' },
      'C:\\Users\\김민\\AppData\\Roaming\\Bulc\\Auth',
      'D:\\Data\\Bulc\\Session',
    ],
    [
      'linux',
      { HOME: '/home/min' },
      '/home/min/.local/state/bulc/Auth',
      '/home/min/.local/state/bulc/Session',
    ],
    ['darwin', { HOME: '/Users/min', BULC_HOME: '/opt/bulc' }, '/opt/bulc/Auth', '/opt/bulc/Session'],
  ])('on %s with %j', (platform, environment, user, sessions) => {
    expect(foldersFor(environment, platform)).toMatchObject({ user, sessions });
  });
});

describe('the device id', () => {
  it('is not taken from an image that has none yet', () => {
    const unusable = [
      join(scratch, 'absent'),
      file('empty', ''),
      file('zeros', '0'.repeat(32)),
      file('word', 'uninitialized\n'),
    ];

    expect([machineIdIn(unusable), machineIdIn([...unusable, file('real', `${ID}\n`)])]).toEqual([
      undefined,
      ID,
    ]);
  });

  it('is then generated once, in the first folder that can hold it', () => {
    const folders = [join(file('not-a-folder', ''), 'shared'), join(scratch, 'own')];

    const first = generatedFingerprint(folders);

    expect([
      generatedFingerprint(folders),
      generatedFingerprint([join(scratch, 'elsewhere')]) === first,
    ]).toEqual([first, false]);
    expect(readFileSync(join(scratch, 'own/device-id'), 'utf8')).toHaveLength(36);
  });

  it("cannot be set to another machine's", () => {
    file('device-id', ID);

    expect(generatedFingerprint([scratch])).not.toBe(fingerprintOf(ID));
  });
});
