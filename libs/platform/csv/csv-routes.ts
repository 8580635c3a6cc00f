import { type Type } from '@nestjs/common';
import type { PageRequest } from '../database/paging.js';
import { Field, fieldsOf } from '../http/field.js';
import { AnswersFile } from '../http/routes.js';
import { Strict } from '../http/validation.js';

export function AnswersCsv(summary: string): MethodDecorator {
  return AnswersFile('text/csv', { type: 'string' }, summary);
}

/** A base class with a list's filters and without its paging. A misspelt filter is refused: it would export everything. */
export function FiltersOf<List extends PageRequest>(list: Type<List>): Type<Omit<List, keyof PageRequest>> {
  @Strict()
  class Filters {}
  for (const [name, { kind, options }] of fieldsOf(list.prototype))
    if (name !== 'limit' && name !== 'cursor') Field(kind, options)(Filters.prototype, name);
  return Filters as Type<Omit<List, keyof PageRequest>>;
}
