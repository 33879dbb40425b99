import type { Transaction } from '#platform';

type Reader = Pick<Transaction, 'rows'>;

/** Names are quoted where SQL needs it. */
export interface Table {
  name: string;
  columns: string[];
}

/**
 * The tables and sequences that hold a service's data. A partition is reached through its parent,
 * and the list of migrations is made anew by running them.
 */
export const RELATIONS = `(
  SELECT oid, oid::regclass::text AS name, relkind = 'S' AS is_sequence, relforcerowsecurity
  FROM pg_class
  WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
    AND relkind IN ('r', 'p', 'S') AND NOT relispartition
    AND relname NOT IN ('migrations', 'migrations_id_seq')
    AND oid NOT IN (SELECT objid FROM pg_depend WHERE classid = 'pg_class'::regclass AND deptype = 'e')
) AS relation`;

/** A condition on `pg_attribute`: the columns of a relation that Postgres does not compute. */
export const STORED_COLUMN = `attrelid = relation.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''`;

export function listTables(database: Reader): Promise<Table[]> {
  return database.rows<Table>(
    `SELECT name, ARRAY(
       SELECT quote_ident(attname) FROM pg_attribute WHERE ${STORED_COLUMN} ORDER BY attnum
     ) AS columns
     FROM ${RELATIONS} WHERE NOT is_sequence ORDER BY name`,
  );
}

export async function listSequences(database: Reader): Promise<string[]> {
  const sql = `SELECT name FROM ${RELATIONS} WHERE is_sequence ORDER BY name`;
  return (await database.rows<{ name: string }>(sql)).map(({ name }) => name);
}

export async function exists(database: Reader, relation: string): Promise<boolean> {
  const sql = 'SELECT 1 WHERE to_regclass($1) IS NOT NULL';
  return (await database.rows(sql, [relation])).length > 0;
}
