import { randomUUID } from 'node:crypto';
import { type DynamicModule, type INestApplicationContext, Module, type Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  AuditTrail,
  Clock,
  Database,
  type DatabaseSettings,
  DomainEvents,
  Log,
  migrate,
  requestContext,
  Transactions,
  unhurried,
} from '#platform';
import { AppModule, databaseModule } from '../app.module.js';
import { schema } from '../schema.js';
import { readServerSettings } from '../settings.js';

@Module({ providers: [AuditTrail, Clock, Database, DomainEvents, Transactions] })
class OperatorModule {}

type Work<T> = (app: INestApplicationContext) => Promise<T>;

/** Required by the server, and never used by a command that neither listens nor runs jobs. */
const UNUSED_SETTINGS = {
  BULC_PUBLIC_URL: 'https://unused.invalid',
  SMTP_URL: 'smtp://unused.invalid',
  MAIL_FROM: 'unused@unused.invalid',
  TOSS_CLIENT_KEY_KRW: 'test_ck_unused',
  TOSS_SECRET_KEY_KRW: 'test_sk_unused',
};

/** Runs a command with only the services that it uses, so that it needs few settings. */
export function withServices<T>(
  database: DatabaseSettings,
  providers: Provider[],
  work: Work<T>,
): Promise<T> {
  return inModule(
    { module: OperatorModule, imports: [databaseModule(unhurried(database))], providers },
    work,
  );
}

/** For a command that may write: the database is migrated first, and what the command does is audited. */
export async function asOperator<T>(
  { command, database, providers }: { command: string; database: DatabaseSettings; providers: Provider[] },
  work: Work<T>,
): Promise<T> {
  await migrate(database, schema);
  return withServices(database, providers, audited(command, work));
}

/** The same, for a command whose events every module must handle. What they queue, a running server sends. */
export async function withWholeServer<T>(command: string, work: Work<T>): Promise<T> {
  const given = Object.entries(process.env).filter(([, value]) => value?.trim());
  const settings = readServerSettings({ ...UNUSED_SETTINGS, ...Object.fromEntries(given) });
  await migrate(settings.database, schema);
  return inModule(AppModule.with(settings, new Clock(), new Log('silent')), audited(command, work));
}

function audited<T>(command: string, work: Work<T>): Work<T> {
  const context = { requestId: randomUUID(), userAgent: `bulc-server ${command}`, asStaff: true };
  return (app) => requestContext.run(context, () => work(app));
}

async function inModule<T>(module: DynamicModule, work: Work<T>): Promise<T> {
  const app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}
