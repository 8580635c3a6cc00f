import { randomUUID } from 'node:crypto';
import { type INestApplicationContext, Module, type Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AuditTrail, Clock, Database, DomainEvents, migrate, requestContext, Transactions } from '#platform';
import { databaseModule } from '../app.module.js';
import { schema } from '../schema.js';

@Module({ providers: [AuditTrail, Clock, Database, DomainEvents, Transactions] })
class OperatorModule {}

type Work<T> = (app: INestApplicationContext) => Promise<T>;

/** Runs a command with only the services that it uses, so that it needs few settings. */
export async function withServices<T>(databaseUrl: string, providers: Provider[], work: Work<T>): Promise<T> {
  const module = { module: OperatorModule, imports: [databaseModule(databaseUrl)], providers };
  const app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
  try {
    return await work(app);
  } finally {
    await app.close();
  }
}

/** For a command that may write: the database is migrated first, and what the command does is audited. */
export async function asOperator<T>(
  { command, databaseUrl, providers }: { command: string; databaseUrl: string; providers: Provider[] },
  work: Work<T>,
): Promise<T> {
  await migrate(databaseUrl, schema);
  const context = { requestId: randomUUID(), userAgent: `bulc-server ${command}`, asStaff: true };
  return withServices(databaseUrl, providers, (app) => requestContext.run(context, () => work(app)));
}
