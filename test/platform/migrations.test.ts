import { describe, expect, it } from '@jest/globals';
import { DataSource } from 'typeorm';
import { databaseSettings, dataSourceOptions, migrate } from '#platform';
import { schema } from '../../apps/server/schema.js';
import { emptyDatabase, query } from '../support/database.js';

const at = (DATABASE_URL) => databaseSettings.parse({ DATABASE_URL });

async function differences(url) {
  const dataSource = await new DataSource(dataSourceOptions(at(url), schema)).initialize();
  try {
    return (await dataSource.driver.createSchemaBuilder().log()).upQueries.map((change) => change.query);
  } finally {
    await dataSource.destroy();
  }
}

describe('migrations', () => {
  it('make exactly the schema that the entities describe', async () => {
    const url = await emptyDatabase();
    await migrate(at(url), schema);

    expect(await differences(url)).toEqual([]);
    await query(url, 'ALTER TABLE identity.users DROP COLUMN phone');
    expect(await differences(url)).toEqual([expect.stringContaining('ADD "phone"')]);
  });

  it('run once when three instances start together', async () => {
    const url = await emptyDatabase();

    const applied = await Promise.all([1, 2, 3].map(() => migrate(at(url), schema)));

    expect(applied.flat()).toEqual(schema.migrations.map(({ name }) => name));
  });
});
