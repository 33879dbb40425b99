/**
 * Whether a file is for everyone, as SQL that both DuckDB and Postgres read, so that search and
 * downloads cannot disagree. Without an `acl` list, the record's `access` counts. Null is no.
 */
export function isOpenSql(acl: string, access: string): string {
  return `coalesce(${acl} = ARRAY['open'], ${access} = 'open')`;
}
