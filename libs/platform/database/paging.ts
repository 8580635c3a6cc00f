import type { SelectQueryBuilder } from 'typeorm';
import { z } from 'zod';
import { InvalidInput } from '../domain/index.js';

export interface PageRequest {
  limit?: number;
  cursor?: string;
}

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export const DEFAULT_PAGE_SIZE = 50;

export const SORT_ORDERS = ['ASC', 'DESC'] as const;
export type SortOrder = (typeof SORT_ORDERS)[number];

/** Rows with the same key follow their ids. */
export interface Sort<Row> {
  /** Goes into the cursor, so that one from another sorting is refused. */
  name: string;
  order: SortOrder;
  /** The key, which is never null, as SQL and as read from a row. */
  sql: string;
  of: (row: Row) => Date | number;
  type: 'time' | 'integer';
}

const CURSOR_PARTS = {
  time: z.iso.datetime().regex(/^[1-9]/),
  integer: z.string().regex(/^\d{1,15}$/),
  uuid: z.guid(),
};

/** By key and not by offset: deep pages stay cheap, and new rows shift nothing. Newest first by default. */
export async function paginate<Row extends { id: string | number; createdAt: Date }>(
  query: SelectQueryBuilder<Row>,
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageRequest,
  sort: Sort<Row> = newestFirst(query.alias),
): Promise<Page<Row>> {
  const id = `${query.alias}.id`;
  if (cursor !== undefined) {
    const idType =
      query.expressionMap.mainAlias?.metadata.primaryColumns[0]?.type === 'uuid' ? 'uuid' : 'integer';
    const beyond = sort.order === 'ASC' ? '>' : '<';
    query.andWhere(`(${sort.sql}, ${id}) ${beyond} (:afterKey, :afterId)`, readCursor(cursor, sort, idType));
  }
  const rows = await query
    .orderBy({ [sort.sql]: sort.order, [id]: sort.order })
    .limit(limit + 1)
    .getMany();
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return { items: rows.slice(0, limit), nextCursor: last ? cursorAfter(last, sort) : null };
}

export function mapPage<Row, Item>(page: Page<Row>, toItem: (row: Row) => Item): Page<Item> {
  return { items: page.items.map((row) => toItem(row)), nextCursor: page.nextCursor };
}

export async function allPages<Item>(fetchPage: (page: PageRequest) => Promise<Page<Item>>): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await fetchPage({ limit: 500, cursor });
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  return items;
}

function newestFirst(alias: string): Sort<{ createdAt: Date }> {
  return {
    name: 'createdAt',
    order: 'DESC',
    sql: `${alias}.createdAt`,
    type: 'time',
    of: (row) => row.createdAt,
  };
}

function cursorAfter<Row extends { id: string | number }>(row: Row, { name, order, of }: Sort<Row>): string {
  const key = of(row);
  const parts = [key instanceof Date ? key.toISOString() : key, row.id, name, order];
  return Buffer.from(parts.join(' ')).toString('base64url');
}

function readCursor<Row>(
  cursor: string,
  { name, order, type }: Sort<Row>,
  idType: 'uuid' | 'integer',
): object {
  const position = z.tuple([CURSOR_PARTS[type], CURSOR_PARTS[idType], z.literal(name), z.literal(order)]);
  const { data } = position.safeParse(Buffer.from(cursor, 'base64url').toString().split(' '));
  if (!data) throw InvalidInput.of('cursor', 'must be the nextCursor of an earlier page of this list');
  return { afterKey: data[0], afterId: data[1] };
}

/** Drops the filters that were not given; TypeORM refuses `undefined` in a condition. */
export function given<Filters extends object>(filters: Filters): Partial<Filters> {
  return Object.fromEntries(
    Object.entries(filters).filter(([, value]) => value !== undefined),
  ) as Partial<Filters>;
}
