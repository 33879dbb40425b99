import { pipeline } from 'node:stream/promises';
import type { PoolClient } from 'pg';
import copyStreams from 'pg-copy-streams';
import { MigrationExecutor } from 'typeorm';
import { runMigrations } from '#platform';
import type { Transaction } from '#platform';
import type { Archive } from '../archive/archive.js';
import type { DatabaseDump } from '../archive/manifest.js';
import { listTables } from '../catalog.js';
import { withoutGuards } from './without-guards.js';

// All that the role owns, but for what belongs to an extension or goes with another object.
// DROP OWNED would also take the schema, and what an administrator has granted the role.
const DROP_STATEMENTS = `
  SELECT format('DROP %s IF EXISTS %s CASCADE', type, identity) AS statement
  FROM pg_shdepend AS owned, pg_identify_object(classid, objid, 0)
  WHERE dbid = (SELECT oid FROM pg_database WHERE datname = current_database())
    AND deptype = 'o' AND pg_has_role(refobjid, 'USAGE') AND schema = quote_ident(current_schema())
    AND (classid, objid) NOT IN (
      SELECT classid, objid FROM pg_depend WHERE deptype IN ('e', 'i') AND objsubid = 0)`;

/**
 * Replaces all that the database holds with the dump, and brings that up to this release.
 * Returns the tables that it left out: those that someone made outside a migration.
 */
export async function loadDatabase(
  tx: Transaction,
  dump: DatabaseDump,
  archive: Archive,
): Promise<string[]> {
  for (const { statement } of await tx.rows<{ statement: string }>(DROP_STATEMENTS))
    await tx.run(statement);
  await migrateTo(tx, dump.migrations);

  const made = (await listTables(tx)).map(({ name }) => name);
  await withoutGuards(tx, async () => {
    // The dump has its own version of any rows that the migrations insert.
    await tx.run(`TRUNCATE ${made.join()}`);
    for (const table of dump.tables) if (made.includes(table.name)) await fill(tx, table, archive);
  });
  for (const { name, last_value, is_called } of dump.sequences)
    await tx.run('SELECT setval(to_regclass($1), $2, $3)', [name, last_value, is_called]);

  await runMigrations(tx);
  for (const { name } of await listTables(tx)) await tx.run(`ANALYZE ${name}`);
  return dump.tables.map(({ name }) => name).filter((name) => !made.includes(name));
}

async function migrateTo({ manager }: Transaction, names: string[]): Promise<void> {
  const executor = new MigrationExecutor(manager.dataSource, manager.queryRunner);
  const known = await executor.getPendingMigrations();
  for (const name of names)
    await executor.executeMigration(known.find((migration) => migration.name === name)!);
}

async function fill(
  { manager }: Transaction,
  { name, columns, rows, parts }: DatabaseDump['tables'][number],
  archive: Archive,
): Promise<void> {
  const client = (await manager.queryRunner!.connect()) as PoolClient;
  const copy = client.query(copyStreams.from(`COPY ${name} (${columns.join()}) FROM STDIN`));
  await pipeline(archive.readStream(parts), copy);
  if (copy.rowCount !== rows) throw new Error(`${name} took ${copy.rowCount} of ${rows} rows`);
}
