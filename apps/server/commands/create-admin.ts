import { randomBytes, randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { NewAccountRequest, Administrators, Users } from '#identity';
import {
  AuditTrail,
  Clock,
  Database,
  databaseSettings,
  DomainEvents,
  migrate,
  parseRequest,
  readSettings,
  requestContext,
  Transactions,
} from '#platform';
import { databaseModule } from '../app.module.js';
import { schema } from '../schema.js';

/** Only what this command uses, so that it needs no setting but DATABASE_URL. */
@Module({ providers: [AuditTrail, Clock, Database, DomainEvents, Administrators, Transactions, Users] })
class CreateAdminModule {}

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

  await migrate(database.url, schema);
  const module = { module: CreateAdminModule, imports: [databaseModule(database.url)] };
  const app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
  try {
    const context = { requestId: randomUUID(), userAgent: 'bulc-server create-admin', asStaff: true };
    const { email } = await requestContext.run(context, () => app.get(Administrators).create(account));
    console.log(`Created the administrator ${email}.`);
    if (!options.passwordStdin) console.log(`Password, shown only this once: ${password}`);
  } finally {
    await app.close();
  }
}
