import type { DataSourceOptions, MigrationInterface } from 'typeorm';
import { PostgresNaming } from './naming.js';

export interface Schema {
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

const POOL_SIZE = 10;

export function dataSourceOptions(url: string, schema: Schema): DataSourceOptions {
  return {
    type: 'postgres',
    url,
    ...schema,
    namingStrategy: new PostgresNaming(),
    applicationName: 'bulc-server',
    poolSize: POOL_SIZE,
    connectTimeoutMS: 10_000,
    parseInt8: true,
    installExtensions: false,
  };
}
