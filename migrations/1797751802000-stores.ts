import { SqlMigration } from './sql-migration.js';

export class Stores1797751802000 extends SqlMigration {
  protected readonly sql = `
    SELECT 1;
  `;
}
