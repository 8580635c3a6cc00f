import { SqlMigration } from './sql-migration.js';

export class Notices1797751800000 extends SqlMigration {
  protected readonly sql = `
    CREATE SCHEMA notifications;
  `;
}
