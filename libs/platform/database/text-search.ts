import { type FindOperator, Raw } from 'typeorm';

/** A LIKE pattern for values that contain `text`, whatever characters it has. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}

/**
 * For a column with a trigram index; its parameters come from `searchFor`. The index is asked only for
 * what precedes an @: a domain is shared by most rows, and made a search 70 times slower.
 */
export function holdsSearched(column: string): string {
  return `(${column} ILIKE :searchedLead AND ${column} || '' ILIKE :searched)`;
}

export function searchFor(text: string): { searched: string; searchedLead: string } {
  return { searched: containing(text), searchedLead: containing(/^[^@]{3,}(?=@)/.exec(text)?.[0] ?? text) };
}

/** Conditions of which one holds if any of the indexed `fields` contains `text`. */
export function inAnyOf(fields: string[], text: string): Record<string, FindOperator<string>>[] {
  return fields.map((field) => ({ [field]: Raw(holdsSearched, searchFor(text)) as FindOperator<string> }));
}
