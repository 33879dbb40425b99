import type { DuckDBConnection } from '@duckdb/node-api';
import { identifier } from '../engine/sql.js';

/**
 * In memory, DuckDB only marks a row as deleted. So a table that is a third such rows is written
 * again, which costs no more than they did. Readers that are under way keep the old one.
 * Nobody else may be writing.
 */
export async function compact(connection: DuckDBConnection): Promise<void> {
  const tables = await connection.runAndReadAll(
    'SELECT table_name, estimated_size FROM duckdb_tables() WHERE NOT temporary AND estimated_size > 0',
  );
  for (const [name, written] of tables.getRows() as [string, bigint][]) {
    const table = identifier(name);
    const live = await connection.runAndReadAll(`SELECT count(*) FROM ${table}`);
    if (3n * (live.value(0, 0) as bigint) <= 2n * written)
      await connection.run(`CREATE OR REPLACE TABLE ${table} AS FROM ${table}`);
  }
}
