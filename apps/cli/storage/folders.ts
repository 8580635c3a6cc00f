import { posix, win32 } from 'node:path';

export interface Folders {
  /** Sign-in tokens and the latest time seen. */
  user: string;
  /** Holds one folder per product, each with a session.json. */
  sessions: string;
  /** Where a generated device id may be kept, the one that all users share first. */
  deviceId: string[];
}

export function foldersFor(
  environment: NodeJS.ProcessEnv = process.env,
  platform: string = process.platform,
): Folders {
  const path = platform === 'win32' ? win32 : posix;
  const under = (root: string): Folders => ({
    user: path.join(root, 'Auth'),
    sessions: path.join(root, 'Session'),
    deviceId: [root],
  });
  const { BULC_HOME, APPDATA, ProgramData, USERPROFILE, HOME, XDG_STATE_HOME } = environment;
  if (BULC_HOME) return under(path.resolve(BULC_HOME));

  const home =
    platform === 'win32' ? (APPDATA ?? (USERPROFILE && path.join(USERPROFILE, 'AppData', 'Roaming'))) : HOME;
  if (!home) throw new Error('There is no home folder. Set BULC_HOME.');
  if (platform === 'win32') {
    return {
      ...under(path.join(ProgramData ?? 'C:\\ProgramData', 'Bulc')),
      user: path.join(home, 'Bulc', 'Auth'),
    };
  }
  if (platform === 'darwin') return under(path.join(home, 'Library', 'Application Support', 'Bulc'));
  const own = path.join(XDG_STATE_HOME || path.join(home, '.local', 'state'), 'bulc');
  return { ...under(own), deviceId: ['/var/lib/bulc', own] };
}
