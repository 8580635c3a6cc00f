import type { Language } from './language.js';

export interface Wording {
  name?: string;
  description?: string;
}

/** What a record's text fields say in each language. */
export type Translations<Texts = Wording> = Partial<Record<Language, Texts>>;

/** The record in `language`. A field that has no translation keeps its plain text. */
export function translated<Row extends { translations: Translations }>(
  row: Row,
  language: Language | null,
): Row {
  return { ...row, ...(language && row.translations[language]) };
}

/** Plain data without the fields that were left out, so that it compares equal to what was stored from it. */
export function asStored<Value>(value: Value): Value {
  return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as Value);
}
