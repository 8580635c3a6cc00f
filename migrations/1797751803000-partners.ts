import { SqlMigration } from './sql-migration.js';

export class Partners1797751803000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA partners;
  `;
}
