import { type FindOperator, Raw } from 'typeorm';

/** A LIKE pattern for values that contain `text`, whatever characters it has. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, '\\$&')}%`;
}

/** For a column with a trigram index. Its parameters come from `searchFor`. */
export function holdsSearched(column: string): string {
  return `(${column} ILIKE :searchedLead AND ${column} || '' ILIKE :searched)`;
}

export function searchFor(text: string): { searched: string; searchedLead: string } {
  return { searched: containing(text), searchedLead: containing(rarePartOf(text)) };
}

/**
 * The index is asked only for this, since it is slowed by whatever many rows share: an address's domain, and
 * the first letters of each group of a key or an id.
 */
function rarePartOf(text: string): string {
  const beforeDomain = /^[^@]{3,}(?=@)/.exec(text)?.[0];
  const groups = text.split('-').filter((group) => /^(?=.*\d)[a-z\d]{5,}$/i.test(group));
  return beforeDomain ?? groups.at(-1) ?? text;
}

/** Conditions of which one holds if any of the indexed `fields` contains `text`. */
export function inAnyOf(fields: string[], text: string): Record<string, FindOperator<string>>[] {
  return fields.map((field) => ({ [field]: Raw(holdsSearched, searchFor(text)) as FindOperator<string> }));
}
