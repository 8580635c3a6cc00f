import { Injectable } from '@nestjs/common';
import type { ClientBase, Pool, QueryConfig, QueryResult, QueryResultRow } from 'pg';
import {
  DataSource,
  type EntityManager,
  type EntityTarget,
  type FindManyOptions,
  type FindOptionsWhere,
  type ObjectLiteral,
  type Repository,
} from 'typeorm';
import { insertOf, insertOfAll, type Prepared, selectByKey, updateOf } from './prepared.js';
import { Transactions } from './transactions.js';

export function poolOf(dataSource: DataSource): Pool {
  return (dataSource.driver as unknown as { master: Pool }).master;
}

/** Over a dead connection the database's own timeout is never heard of, so this has one too, and drops that connection. */
export function queryPool<Row extends QueryResultRow>(
  dataSource: DataSource,
  statement: QueryConfig,
): Promise<QueryResult<Row>> {
  const pool = poolOf(dataSource);
  const limitMs = pool.options.statement_timeout;
  return pool.query<Row>({ ...statement, ...(limitMs && { query_timeout: limitMs + 1000 }) });
}

/** Every method joins the caller's transaction, if there is one. */
@Injectable()
export class Database {
  private readonly asStored = new WeakMap<object, Record<string, unknown>>();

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
      : await queryPool<Row>(this.dataSource, statement);
    return result.rows;
  }

  /** As `table(entity).find`, but much cheaper for conditions that are keys. */
  find<Row extends ObjectLiteral>(entity: EntityTarget<Row>, options: FindManyOptions<Row>): Promise<Row[]> {
    const byKey = selectByKey(this.dataSource.getMetadata(entity), options);
    return byKey ? this.run<Row>(byKey) : this.table(entity).find(options);
  }

  /** As `find`, for conditions that at most one row meets. */
  async findOne<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    where: FindOptionsWhere<Row>,
  ): Promise<Row | null> {
    return (await this.find(entity, { where }))[0] ?? null;
  }

  /** Loads rows and holds them until the transaction ends. Change them in place, then `store` them. */
  async lock<Row extends ObjectLiteral>(
    entity: EntityTarget<Row>,
    options: FindManyOptions<Row>,
    onLocked?: 'skip_locked',
  ): Promise<Row[]> {
    if (!this.transactions.current) throw new Error('A lock needs a transaction');
    const byKey = !onLocked && selectByKey(this.dataSource.getMetadata(entity), options, 'FOR NO KEY UPDATE');
    const rows = await (byKey
      ? this.run<Row>(byKey)
      : this.table(entity).find({ ...options, lock: { mode: 'for_no_key_update', onLocked } }));
    for (const row of rows) this.asStored.set(row, serialised(row));
    return rows;
  }

  /** Inserts a new row, or updates what has changed in one from `lock`. An unlocked row cannot be overwritten. */
  async store<Row extends ObjectLiteral>(entity: EntityTarget<Row>, row: Row): Promise<void> {
    const [before, after] = [this.asStored.get(row), serialised(row)];
    const metadata = this.dataSource.getMetadata(entity);
    const changed = Object.keys(row).filter((field) => before?.[field] !== after[field]);
    const statement = before ? updateOf(metadata, row, changed) : insertOf(metadata, row);
    if (statement) await this.run(statement);
    this.asStored.set(row, after);
  }

  /** For a row that will not be changed again. A field that is left out is null. */
  async append<Row extends ObjectLiteral>(entity: EntityTarget<Row>, row: Partial<Row>): Promise<void> {
    await this.run(insertOf(this.dataSource.getMetadata(entity), row));
  }

  /** As `append`, in one statement. */
  async appendAll<Row extends ObjectLiteral>(entity: EntityTarget<Row>, rows: Partial<Row>[]): Promise<void> {
    if (rows.length > 0) await this.run(insertOfAll(this.dataSource.getMetadata(entity), rows));
  }

  /** Inserts the row unless a unique constraint says that it exists; answers whether it did. */
  async insertIfAbsent<Row extends ObjectLiteral>(entity: EntityTarget<Row>, row: Row): Promise<boolean> {
    const insert = this.table(entity).createQueryBuilder().insert().values(row).orIgnore();
    const result = await insert.returning('1').updateEntity(false).execute();
    return (result.raw as unknown[]).length > 0;
  }

  /** Lifts the limits on time for the rest of the transaction. */
  async takeTime(): Promise<void> {
    await this.query('SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0');
  }

  /** Serialises transactions around something that has no row of its own to lock. */
  async lockName(name: string): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  }

  /** Holds off `lockName` until the transaction ends, but not others who share the name. */
  async shareName(name: string): Promise<void> {
    await this.query('SELECT pg_advisory_xact_lock_shared(hashtextextended($1, 0))', [name]);
  }

  private run<Row extends QueryResultRow>({ text, values, name }: Prepared): Promise<Row[]> {
    return this.query<Row>(text, values, name);
  }

  private get manager(): EntityManager {
    return this.transactions.current ?? this.dataSource.manager;
  }
}

/** A copy whose fields can be compared with `===`, and that later changes to the row do not reach. */
function serialised(row: object): Record<string, unknown> {
  const copy: Record<string, unknown> = { ...row };
  for (const [field, value] of Object.entries(copy)) {
    if (value instanceof Date) copy[field] = value.getTime();
    else if (typeof value === 'object' && value !== null) copy[field] = JSON.stringify(value);
  }
  return copy;
}
