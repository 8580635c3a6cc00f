import { randomUUID } from 'node:crypto';
import { type INestApplicationContext, Module, type Provider } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AuditTrail, Clock, Database, DomainEvents, migrate, requestContext, Transactions } from '#platform';
import { databaseModule } from '../app.module.js';
import { schema } from '../schema.js';

@Module({ providers: [AuditTrail, Clock, Database, DomainEvents, Transactions] })
class OperatorModule {}

/** Runs a command with only the services that it uses, so that it needs few settings. What it does is audited. */
export async function asOperator<T>(
  { command, databaseUrl, providers }: { command: string; databaseUrl: string; providers: Provider[] },
  work: (app: INestApplicationContext) => Promise<T>,
): Promise<T> {
  await migrate(databaseUrl, schema);
  const module = { module: OperatorModule, imports: [databaseModule(databaseUrl)], providers };
  const app = await NestFactory.createApplicationContext(module, { logger: false, abortOnError: false });
  try {
    return await requestContext.run(
      { requestId: randomUUID(), userAgent: `bulc-server ${command}`, asStaff: true },
      () => work(app),
    );
  } finally {
    await app.close();
  }
}
