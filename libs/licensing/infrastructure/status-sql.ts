/** `statusAt` for queries that cannot load the rows first. A test holds the two together. */
export function statusSql(alias: string, now: string): string {
  return `CASE
    WHEN ${alias}.status IN ('REVOKED', 'SUSPENDED') THEN ${alias}.status
    WHEN ${now} < ${alias}.valid_from THEN 'PENDING'
    WHEN ${alias}.valid_until IS NULL OR ${now} < ${alias}.valid_until THEN 'ACTIVE'
    WHEN ${now} < ${alias}.grace_until THEN 'EXPIRED_GRACE'
    ELSE 'EXPIRED_HARD'
  END`;
}
