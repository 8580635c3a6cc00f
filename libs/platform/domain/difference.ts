import { isDeepStrictEqual } from 'node:util';

/** The old and new values of the fields that `edit` really changes; null if there are none. */
export function difference<Row extends object>(
  row: Row,
  edit: Partial<Row>,
): { before: Partial<Row>; after: Partial<Row> } | null {
  const fields = (Object.keys(edit) as (keyof Row)[]).filter(
    (field) => edit[field] !== undefined && !isDeepStrictEqual(edit[field], row[field]),
  );
  const values = (source: Partial<Row>): Partial<Row> =>
    Object.fromEntries(fields.map((field) => [field, source[field]])) as Partial<Row>;
  return fields.length > 0 ? { before: values(row), after: values(edit) } : null;
}
