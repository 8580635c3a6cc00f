import { z } from 'zod';
import {
  databaseSettings,
  PlatformSettings,
  readSettings,
  secretBoxProvider,
  SecretRotation,
  secretSetting,
  secretSettings,
} from '#platform';

import { asOperator } from './operator.js';

export async function rotateSecret(): Promise<void> {
  const { database, present, next } = readSettings(process.env, {
    database: databaseSettings,
    present: secretSettings,
    next: z.object({ BULC_NEW_SECRET: secretSetting }),
  });
  if (next.BULC_NEW_SECRET === present.secret) throw new Error('BULC_NEW_SECRET is the same as BULC_SECRET.');

  const providers = [secretBoxProvider, SecretRotation, { provide: PlatformSettings, useValue: present }];
  const rows = await asOperator({ command: 'rotate-secret', database, providers }, (app) =>
    app.get(SecretRotation).rotate(next.BULC_NEW_SECRET),
  );
  console.log(`Encrypted ${rows} rows anew. Set BULC_SECRET to the new value and start the servers.`);
}
