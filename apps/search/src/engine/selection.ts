import { filterSql } from './filter-sql.js';
import type { Connection } from './model.js';
import type { Selection } from './query.js';

/** A subquery in brackets, with the columns of the entity's rows. */
export function selectedRows({ entity, filter, within = [] }: Selection): string {
  const filters = filter ? [filter, ...within] : within;
  if (filters.length === 0) return entity.rows;
  const where = filters.map((each) => filterSql(entity, each, 'f')).join(' AND ');
  return `(SELECT f.* FROM ${entity.rows} f WHERE ${where})`;
}

export async function count(connection: Connection, selection: Selection): Promise<number> {
  const sql = `SELECT count(*) AS n FROM ${selectedRows(selection)} r`;
  const [row] = await connection.rows<{ n: number }>(sql);
  return row!.n;
}
