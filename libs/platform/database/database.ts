import { Injectable } from '@nestjs/common';
import type { ClientBase, Pool, QueryResultRow } from 'pg';
import {
  DataSource,
  type EntityManager,
  type EntityTarget,
  type FindManyOptions,
  type ObjectLiteral,
  type Repository,
} from 'typeorm';
import { Transactions } from './transactions.js';

export function poolOf(dataSource: DataSource): Pool {
  return (dataSource.driver as unknown as { master: Pool }).master;
}

/** Every method joins the caller's transaction, if there is one. */
@Injectable()
export class Database {
  private readonly asStored = new WeakMap<object, string>();

  constructor(
    private readonly dataSource: DataSource,
    private readonly transactions: Transactions,
  ) {}

  table<Row extends ObjectLiteral>(entity: EntityTarget<Row>): Repository<Row> {
    return this.manager.getRepository(entity);
  }

  /** Plain SQL. With a `name`, each connection plans the statement once. */
  async query<Row extends QueryResultRow>(
    text: string,
    values: unknown[] = [],
    name?: string,
  ): Promise<Row[]> {
    const runner = this.transactions.current?.queryRunner;
    const statement = { text, values, name };
    const result = runner
      ? await ((await runner.connect()) as ClientBase).query<Row>(statement)
      : await poolOf(this.dataSource).query<Row>(statement);
    return result.rows;
  }

  /** Loads rows and holds them until the transaction ends. Change them in place, then `store` them. */
  async lock<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    options: FindManyOptions<Row>,
    onLocked?: 'skip_locked',
  ): Promise<Row[]> {
    const rows = await this.table(entity).find({ ...options, lock: { mode: 'for_no_key_update', onLocked } });
    for (const row of rows) this.asStored.set(row, JSON.stringify(row));
    return rows;
  }

  /** Inserts a new row, or updates one from `lock` if it changed. An unlocked row cannot be overwritten. */
  async store<Row extends ObjectLiteral>(entity: EntityTarget<Row>, row: Row): Promise<void> {
    const [before, after] = [this.asStored.get(row), JSON.stringify(row)];
    if (before === after) return;
    const table = this.table(entity);
    if (before === undefined) await table.insert({ ...row });
    else await table.update(table.metadata.getEntityIdMap(row) as Row, { ...row });
    this.asStored.set(row, after);
  }

  /** Inserts the row unless a unique constraint says that it exists; answers whether it did. */
  async insertIfAbsent<Row extends ObjectLiteral>(entity: EntityTarget<Row>, row: Row): Promise<boolean> {
    const insert = this.table(entity).createQueryBuilder().insert().values(row).orIgnore();
    const result = await insert.returning('1').updateEntity(false).execute();
    return (result.raw as unknown[]).length > 0;
  }

  /** Serialises transactions around something that has no row of its own to lock. */
  async lockName(name: string): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  private get manager(): EntityManager {
    return this.transactions.current ?? this.dataSource.manager;
  }
}

/** A LIKE pattern for values that contain `text`, whatever characters it has. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}
