import type { Archive } from '../archive/archive.js';
import type { DatabaseDump } from '../archive/manifest.js';
import { exists, listSequences, listTables } from '../catalog.js';
import type { Connection } from './connection.js';

export async function listMigrations(connection: Connection): Promise<string[]> {
  if (!(await exists(connection, 'migrations'))) return [];
  const rows = await connection.rows<{ name: string }>('SELECT name FROM migrations ORDER BY id');
  return rows.map(({ name }) => name);
}

/** Writes all that the connection's snapshot holds into one folder of the archive. */
export async function dumpDatabase(
  connection: Connection,
  archive: Archive,
  folder: string,
): Promise<DatabaseDump> {
  const migrations = await listMigrations(connection);
  const dump: DatabaseDump = { migrations, tables: [], sequences: [] };
  for (const { name, columns } of await listTables(connection)) {
    const copy = connection.copyOut(`SELECT ${columns.join()} FROM ${name}`);
    const parts = await archive.writeStream(`${folder}/${encodeURIComponent(name)}`, copy);
    dump.tables.push({ name, columns, rows: copy.rowCount, parts });
  }
  // Sequences are outside every snapshot. Read after it, they are past any number that it holds.
  for (const name of await listSequences(connection)) {
    const [state] = await connection.rows<{ last_value: string; is_called: boolean }>(
      `SELECT last_value, is_called FROM ${name}`,
    );
    dump.sequences.push({ name, ...state! });
  }
  return dump;
}
