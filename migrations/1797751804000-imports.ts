import { SqlMigration } from './sql-migration.js';

export class Imports1797751804000 extends SqlMigration {
  protected readonly sql = `
    SELECT 1;
  `;
}
