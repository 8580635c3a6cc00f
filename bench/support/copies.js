/**
 * Fills `table` with copies of a row that the API stored, so that they stay true to the product as it
 * changes. `changes` gives columns as SQL over `n`, the copy's number from 1, and over `model`.
 */
export async function copyRow(product, table, { where, count, changes }) {
  const columns = await product.sql(
    `SELECT attname AS name FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped
     ORDER BY attnum`,
    [table],
  );
  // Building an index once is much quicker than adding to it row by row.
  const indexes = await product.sql(
    `SELECT indexrelid::regclass::text AS name, pg_get_indexdef(indexrelid) AS definition FROM pg_index
     WHERE indrelid = $1::regclass AND NOT indisunique`,
    [table],
  );
  await product.sql(`
    SET LOCAL session_replication_role = replica; SET LOCAL maintenance_work_mem = '512MB';
    ${indexes.map(({ name }) => `DROP INDEX ${name};`).join('')}
    INSERT INTO ${table} SELECT ${columns.map(({ name }) => changes[name] ?? `model."${name}"`)}
    FROM (SELECT * FROM ${table} WHERE ${where} LIMIT 1) AS model, generate_series(1, ${count}) AS n;
    ${indexes.map(({ definition }) => `${definition};`).join('')}`);
}

/** The id of copy `number` of a kind, so that copies can refer to each other without a join. */
export const idOf = (kind, number = 'n') => `md5('${kind}' || ${number})::uuid`;

export const emailOf = (number = 'n') =>
  `substr(md5('mail' || ${number}), 1, 10) || '@' || (ARRAY['example.com', 'example.net', 'example.org'])[1 + ${number} % 3]`;

/** Copy 1 is the oldest. */
export const agedBy = (count) => `model.created_at - (${count} - n) * interval '10 seconds'`;

export function copyUsers(product, count, email = emailOf()) {
  const changes = {
    id: idOf('user'),
    email,
    name: `'Customer ' || n`,
    role: `'user'`,
    created_at: agedBy(count),
  };
  return copyRow(product, 'identity.users', { where: `role = 'admin'`, count, changes });
}

export async function settle(product) {
  await product.sql('VACUUM ANALYZE');
  await product.sql('CHECKPOINT');
}
