import { z } from 'zod';
import {
  connected,
  type DatabaseSettings,
  databaseSettings,
  otherInstances,
  PlatformSettings,
  readSettings,
  secretBoxProvider,
  SecretRotation,
  secretSetting,
  secretSettings,
} from '#platform';
import { schema } from '../schema.js';
import { asOperator } from './operator.js';

/** A server that went on would store values under the old secret, which nobody could read. */
async function assertNoServerRuns(database: DatabaseSettings): Promise<void> {
  if (await connected(database, schema, otherInstances))
    throw new Error('A server or another command is using this database. Stop them all first.');
}

export async function rotateSecret(): Promise<void> {
  const { database, present, next } = readSettings(process.env, {
    database: databaseSettings,
    present: secretSettings,
    next: z.object({ BULC_NEW_SECRET: secretSetting }),
  });
  if (next.BULC_NEW_SECRET === present.secret) throw new Error('BULC_NEW_SECRET is the same as BULC_SECRET.');
  await assertNoServerRuns(database);

  const providers = [secretBoxProvider, SecretRotation, { provide: PlatformSettings, useValue: present }];
  const rows = await asOperator({ command: 'rotate-secret', database, providers }, (app) =>
    app.get(SecretRotation).rotate(next.BULC_NEW_SECRET),
  );
  console.log(`Encrypted ${rows} rows anew. Set BULC_SECRET to the new value and start the servers.`);
}
