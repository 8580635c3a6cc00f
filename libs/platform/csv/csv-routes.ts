import { applyDecorators, type Type } from '@nestjs/common';
import { ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { PageRequest } from '../database/paging.js';
import { ErrorView } from '../http/error.filter.js';
import { Field, fieldsOf } from '../http/field.js';
import { Strict } from '../http/validation.js';

export function AnswersCsv(summary: string): MethodDecorator {
  const content = { 'text/csv': { schema: { type: 'string' } } };
  return applyDecorators(
    ApiOperation({ summary }),
    ApiResponse({ status: 200, description: 'Success', content }),
    ApiResponse({ status: 'default', description: 'An error', type: ErrorView }),
  );
}

/** A base class with a list's filters and without its paging. A misspelt filter is refused: it would export everything. */
export function FiltersOf<List extends PageRequest>(list: Type<List>): Type<Omit<List, keyof PageRequest>> {
  @Strict()
  class Filters {}
  for (const [name, { kind, options }] of fieldsOf(list.prototype))
    if (name !== 'limit' && name !== 'cursor') Field(kind, options)(Filters.prototype, name);
  return Filters as Type<Omit<List, keyof PageRequest>>;
}
