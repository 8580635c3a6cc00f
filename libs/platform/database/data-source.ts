import type { DataSourceOptions, MigrationInterface } from 'typeorm';
import type { DatabaseSettings } from '../settings/database-settings.js';
import { PostgresNaming } from './naming.js';

export interface Schema {
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

/** Frees the locks of an instance that has frozen or lost its network. No transaction waits for an outside service. */
const IDLE_IN_TRANSACTION_MS = 60_000;

export function dataSourceOptions(settings: DatabaseSettings, schema: Schema): DataSourceOptions {
  return {
    type: 'postgres',
    url: settings.url,
    ...schema,
    namingStrategy: new PostgresNaming(),
    applicationName: 'bulc-server',
    poolSize: settings.poolSize,
    connectTimeoutMS: settings.poolTimeoutMs,
    parseInt8: true,
    installExtensions: false,
    extra: {
      statement_timeout: settings.statementTimeoutMs,
      idle_in_transaction_session_timeout: settings.statementTimeoutMs && IDLE_IN_TRANSACTION_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    },
  };
}

/** For migrations and operators' commands, which may take as long as they need. */
export function unhurried(settings: DatabaseSettings): DatabaseSettings {
  return { ...settings, statementTimeoutMs: 0 };
}
