import { DuckDBInstance, JSDuckDBValueConverter } from '@duckdb/node-api';
import type { DuckDBConnection, DuckDBValueConverter, JS } from '@duckdb/node-api';
import { literal } from '../engine/sql.js';

export interface DuckSettings {
  /** For what does not fit in memory, for changes as they arrive, and for exports. It is all that DuckDB may touch. */
  folder: string;
  memoryMib: number;
  threads: number;
}

/** Whole numbers become numbers where that is exact. */
export const toPlain: DuckDBValueConverter<JS> = (value, type, converter) =>
  typeof value === 'bigint' && Number.isSafeInteger(Number(value))
    ? Number(value)
    : JSDuckDBValueConverter(value, type, converter);

export async function openDuck({
  folder,
  memoryMib,
  threads,
}: DuckSettings): Promise<DuckDBInstance> {
  const instance = await DuckDBInstance.create(':memory:', {
    threads: String(threads),
    memory_limit: `${memoryMib}MiB`,
    temp_directory: `${folder}/spill`,
    // Counting several coded fields at once then needs no hashing.
    perfect_ht_threshold: '17',
    // A checkpoint compresses tables in memory, and one that runs out of it ends the database.
    checkpoint_threshold: '1TB',
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
  });
  await withConnection(instance, (connection) =>
    connection.run(`
      SET GLOBAL TimeZone = 'UTC';
      SET allowed_directories = [${literal(folder)}];
      SET enable_external_access = false;
      SET lock_configuration = true`),
  );
  return instance;
}

/** Closing rolls back what was not committed, and drops temporary tables. */
export async function withConnection<Result>(
  instance: DuckDBInstance,
  work: (connection: DuckDBConnection) => Promise<Result>,
): Promise<Result> {
  const connection = await instance.connect();
  try {
    return await work(connection);
  } finally {
    connection.closeSync();
  }
}
