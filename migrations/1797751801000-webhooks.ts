import { SqlMigration } from './sql-migration.js';

export class Webhooks1797751801000 extends SqlMigration {
  protected readonly sql = `
    SELECT 1;
  `;
}
