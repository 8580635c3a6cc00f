/**
 * TypeORM builds, and PostgreSQL plans, every statement anew. For reads and updates by key and for inserts
 * that is most of their cost, so those are made here from the same metadata, and prepared.
 */
import { type EntityMetadata, type FindManyOptions, FindOperator, type ObjectLiteral } from 'typeorm';

export interface Prepared {
  text: string;
  values: unknown[];
  name: string;
}

type Column = EntityMetadata['columns'][number];

const names = new Map<string, string>();
const selectLists = new WeakMap<EntityMetadata, string>();

/** Undefined unless every condition is a text value, `In` or `IsNull`, and nothing but an order is asked besides. */
export function selectByKey<Row>(
  metadata: EntityMetadata,
  { where = {}, order = {}, ...rest }: FindManyOptions<Row>,
  suffix = '',
): Prepared | undefined {
  const alternatives = [where]
    .flat()
    .map((conditions) => Object.entries<unknown>(conditions as ObjectLiteral));
  const isPlain = (conditions: [string, unknown][]): boolean =>
    conditions.length > 0 &&
    conditions.every(([, value]) => typeof value === 'string' || isIn(value) || isNull(value));
  if (alternatives.length === 0 || !alternatives.every(isPlain) || Object.keys(rest).length > 0)
    return undefined;

  const column = (field: string): string =>
    `t."${metadata.findColumnWithPropertyName(field)?.databaseName ?? field}"`;
  const values: unknown[] = [];
  const test = ([field, value]: [string, unknown]): string => {
    if (isNull(value)) return `${column(field)} IS NULL`;
    return `${column(field)} = ${isIn(value) ? `ANY($${values.push(value.value)})` : `$${values.push(value)}`}`;
  };
  const tests = alternatives.map((conditions) => conditions.map(test).join(' AND '));
  const sorts = Object.entries(order).map(
    ([field, way]) => `${column(field)} ${way === 'DESC' ? 'DESC' : 'ASC'}`,
  );
  return prepared(
    `SELECT ${selectListOf(metadata)} FROM ${metadata.tablePath} AS t WHERE ${tests.join(' OR ')}
     ${sorts.length > 0 ? `ORDER BY ${sorts.join()}` : ''} ${suffix}`,
    values,
  );
}

/** A field that is left out is null. */
export function insertOf(metadata: EntityMetadata, row: ObjectLiteral): Prepared {
  const columns = metadata.columns.filter(({ isGenerated }) => !isGenerated);
  const [list, places] = [
    columns.map(({ databaseName }) => `"${databaseName}"`),
    columns.map((_, index) => `$${index + 1}`),
  ];
  return prepared(
    `INSERT INTO ${metadata.tablePath} (${list.join()}) VALUES (${places.join()})`,
    columns.map((column) => valueOf(column, row)),
  );
}

/** Sets `fields` to the row's values. Undefined if none of them is a column with a value. */
export function updateOf(
  metadata: EntityMetadata,
  row: ObjectLiteral,
  fields: string[],
): Prepared | undefined {
  const changed = metadata.columns.filter(
    ({ propertyName }) => fields.includes(propertyName) && row[propertyName] !== undefined,
  );
  if (changed.length === 0) return undefined;
  const values: unknown[] = [];
  const equal = (column: Column): string =>
    `"${column.databaseName}" = $${values.push(valueOf(column, row))}`;
  const [settings, key] = [changed.map(equal), metadata.primaryColumns.map(equal)];
  return prepared(`UPDATE ${metadata.tablePath} SET ${settings.join()} WHERE ${key.join(' AND ')}`, values);
}

function valueOf({ propertyName, type }: Column, row: ObjectLiteral): unknown {
  const value: unknown = row[propertyName] ?? null;
  return (type === 'jsonb' || type === 'json') && value !== null ? JSON.stringify(value) : value;
}

/** The rows travel as one JSON value, so the statement is the same for any number of them. */
export function insertOfAll(metadata: EntityMetadata, rows: ObjectLiteral[]): Prepared {
  const columns = metadata.columns.filter(({ isGenerated }) => !isGenerated);
  const list = columns.map(({ databaseName }) => `"${databaseName}"`);
  const fields = columns.map(
    ({ propertyName, type, isArray }) => `"${propertyName}" ${String(type)}${isArray ? '[]' : ''}`,
  );
  return prepared(
    `INSERT INTO ${metadata.tablePath} (${list.join()}) SELECT * FROM json_to_recordset($1) AS t (${fields.join()})`,
    [JSON.stringify(rows)],
  );
}

function isIn(value: unknown): value is FindOperator<unknown> {
  return value instanceof FindOperator && value.type === 'in';
}

function isNull(value: unknown): boolean {
  return value instanceof FindOperator && value.type === 'isNull';
}

function selectListOf(metadata: EntityMetadata): string {
  const list =
    selectLists.get(metadata) ??
    metadata.columns
      // TypeORM gives a date as text, where pg would make it a time in this machine's zone.
      .map(
        ({ databaseName, propertyName, type }) =>
          `t."${databaseName}"${type === 'date' ? '::text' : ''} AS "${propertyName}"`,
      )
      .join();
  selectLists.set(metadata, list);
  return list;
}

export function prepared(text: string, values: unknown[]): Prepared {
  const name = names.get(text) ?? `prepared-${names.size}`;
  names.set(text, name);
  return { text, values, name };
}
