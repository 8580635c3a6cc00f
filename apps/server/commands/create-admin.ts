import { randomBytes } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Administrators, NewAccountRequest, Users } from '#identity';
import { databaseSettings, parseRequest, readSettings } from '#platform';
import { asOperator } from './operator.js';

export async function createAdmin(options: {
  email: string;
  name?: string;
  passwordStdin?: boolean;
}): Promise<void> {
  const { database } = readSettings(process.env, { database: databaseSettings });
  const password = options.passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : randomBytes(18).toString('base64url');
  const account = parseRequest(NewAccountRequest, { ...options, password });

  const setting = { command: 'create-admin', database, providers: [Administrators, Users] };
  const { email } = await asOperator(setting, (app) => app.get(Administrators).create(account));
  console.log(`Created the administrator ${email}.`);
  if (!options.passwordStdin) console.log(`Password, shown only this once: ${password}`);
}
