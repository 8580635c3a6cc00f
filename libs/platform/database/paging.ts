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

const position = z.tuple([z.iso.datetime().regex(/^[12]/), z.union([z.guid(), z.int()])]);

/** Newest first, by key and not by offset: deep pages stay cheap, and new rows shift nothing. */
export async function paginate<Row extends { id: string | number; createdAt: Date }>(
  query: SelectQueryBuilder<Row>,
  { limit = DEFAULT_PAGE_SIZE, cursor }: PageRequest,
): Promise<Page<Row>> {
  const [createdAt, id] = [`${query.alias}.createdAt`, `${query.alias}.id`];
  if (cursor !== undefined) {
    const idType =
      query.expressionMap.mainAlias?.metadata.primaryColumns[0]?.type === 'uuid' ? 'string' : 'number';
    query.andWhere(`(${createdAt}, ${id}) < (:afterTime, :afterId)`, readCursor(cursor, idType));
  }
  const rows = await query
    .orderBy({ [createdAt]: 'DESC', [id]: 'DESC' })
    .limit(limit + 1)
    .getMany();
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit),
    nextCursor: last ? Buffer.from(`${last.createdAt.toISOString()} ${last.id}`).toString('base64url') : null,
  };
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

function readCursor(cursor: string, idType: 'string' | 'number'): object {
  const [time, id] = Buffer.from(cursor, 'base64url').toString().split(' ');
  const { data } = position.safeParse([time, idType === 'number' ? Number(id) : id]);
  if (!data) throw InvalidInput.of('cursor', 'must be the nextCursor of an earlier page of this list');
  return { afterTime: data[0], afterId: data[1] };
}

/** Drops the filters that were not given; TypeORM refuses `undefined` in a condition. */
export function given<Filters extends object>(filters: Filters): Partial<Filters> {
  return Object.fromEntries(
    Object.entries(filters).filter(([, value]) => value !== undefined),
  ) as Partial<Filters>;
}
