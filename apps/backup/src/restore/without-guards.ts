import type { Transaction } from '#platform';
import { RELATIONS, STORED_COLUMN } from '../catalog.js';

/** Each query finds guards of one kind, as a statement that lifts it and one that puts it back. */
const GUARDS = [
  // Postgres refuses COPY into a table whose row-level security binds its owner.
  `SELECT format('ALTER TABLE %s NO FORCE ROW LEVEL SECURITY', name) AS lift,
     format('ALTER TABLE %s FORCE ROW LEVEL SECURITY', name) AS put_back
   FROM ${RELATIONS} WHERE relforcerowsecurity`,

  // By column, because revoking a privilege on a table also revokes it on every column.
  `SELECT format('GRANT INSERT (%I) ON %s TO CURRENT_USER', attname, name) AS lift,
     format('REVOKE INSERT (%I) ON %s FROM CURRENT_USER', attname, name) AS put_back
   FROM ${RELATIONS} JOIN pg_attribute ON ${STORED_COLUMN}
   WHERE NOT is_sequence AND NOT has_column_privilege(attrelid, attnum, 'INSERT')`,

  `SELECT format('GRANT TRUNCATE ON %s TO CURRENT_USER', name) AS lift,
     format('REVOKE TRUNCATE ON %s FROM CURRENT_USER', name) AS put_back
   FROM ${RELATIONS} WHERE NOT is_sequence AND NOT has_table_privilege(oid, 'TRUNCATE')`,

  `SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', name, tgname) AS lift,
     format('ALTER TABLE %s ENABLE TRIGGER %I', name, tgname) AS put_back
   FROM ${RELATIONS} JOIN pg_trigger ON tgrelid = relation.oid
   WHERE NOT tgisinternal AND tgenabled = 'O'`,

  // Tables can then be filled in any order. Adding a foreign key checks every row.
  `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', name, conname) AS lift,
     format('ALTER TABLE %s ADD CONSTRAINT %I %s', name, conname, pg_get_constraintdef(key.oid)) AS put_back
   FROM ${RELATIONS} JOIN pg_constraint AS key ON conrelid = relation.oid
   WHERE contype = 'f' AND conparentid = 0`,
];

/** Lets `work` fill any table. No other transaction ever sees the guards lifted. */
export async function withoutGuards(tx: Transaction, work: () => Promise<void>): Promise<void> {
  const guards: { lift: string; put_back: string }[] = [];
  for (const query of GUARDS) guards.push(...(await tx.rows<(typeof guards)[number]>(query)));
  for (const { lift } of guards) await tx.run(lift);
  await work();
  for (const { put_back } of guards.reverse()) await tx.run(put_back);
}
