import type { Type } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
import { DEFAULT_PAGE_SIZE, type Page, type PageRequest } from '../database/paging.js';
import { Int, Nested, Text } from './fields.js';

export class PageQuery implements PageRequest {
  @Int({ min: 1, max: 200, optional: true, description: `${DEFAULT_PAGE_SIZE} by default` }) limit?: number;
  @Text({ max: 200, optional: true, description: 'The nextCursor of the previous page' }) cursor?: string;
}

const pages = new Map<Type<object>, Type<Page<object>>>();

/** The OpenAPI type of a list of `item`. */
export function PageOf(item: Type<object>): Type<Page<object>> {
  const known = pages.get(item);
  if (known) return known;

  @ApiSchema({ name: item.name.replace(/View$/, 'Page') })
  class PageView implements Page<object> {
    @Nested(item, { list: true }) items!: object[];
    @Text({ nullable: true }) nextCursor!: string | null;
  }
  pages.set(item, PageView);
  return PageView;
}
