import type { Connection } from '../../engine/model.js';
import { identifier } from '../../engine/sql.js';
import type { Column } from './field-names.js';

/** DuckDB works on 2,048 rows at a time, so the memory that a step takes grows with its width. */
const COLUMNS_PER_BAND = 256;

/** Every piece of SQL calls a record `found`. */
export interface Table {
  columns: (Pick<Column, 'name' | 'kind' | 'many'> & { sql: string; isRelated: boolean })[];
  /** A subquery in brackets, with the column `key`. */
  rows: string;
  /** What follows ORDER BY. */
  order: string;
}

/** The values of each record, in order. */
export async function* valuesOf(connection: Connection, table: Table): AsyncGenerator<unknown[]> {
  const { columns } = table;
  let values: unknown[] = [];
  for await (const bands of connection.stream<{ cells: string }>(bandsSql(table))) {
    for (const { cells } of bands) {
      for (const value of JSON.parse(cells) as unknown[])
        values.push(columns[values.length]!.kind === 'integer' ? integer(value) : value);
      if (values.length < columns.length) continue;
      yield values;
      values = [];
    }
  }
}

/** A query with a row for each record, and a column for each field. */
export function sortedSql(table: Table): string {
  return selectSql(table, (values) =>
    values.map((value, at) => `${value} AS ${identifier(table.columns[at]!.name)}`).join(', '),
  );
}

function selectSql({ columns, rows, order }: Table, select: (values: string[]) => string): string {
  // Joins lose the order, so they come before the sort. The record's own fields come after it,
  // because a record is quicker to sort as it is stored.
  const sorted = ['found.*'];
  const values = columns.map(({ sql, isRelated }, at) => {
    if (!isRelated) return sql;
    sorted.push(`${sql} AS related_${at}`);
    return `found.related_${at}`;
  });
  return `SELECT ${select(values)}
    FROM (SELECT ${sorted.join(', ')} FROM ${rows} found ORDER BY ${order}) found`;
}

/**
 * A wide record is cut into bands of columns, each of which is read by itself and becomes one text.
 * The sort, which can spill to disk, then brings each record's bands together.
 */
function bandsSql(table: Table): string {
  const { columns, rows, order } = table;
  const values = columns.map(({ sql }) => sql);
  if (columns.length <= COLUMNS_PER_BAND) return selectSql(table, (all) => cellsSql(all, columns));
  const bands: string[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_BAND) {
    const end = start + COLUMNS_PER_BAND;
    const cells = cellsSql(values.slice(start, end), columns.slice(start, end));
    bands.push(`SELECT found.key, ${start} AS start, ${cells} FROM chosen found`);
  }
  return `WITH chosen AS NOT MATERIALIZED ${rows}
    SELECT cells FROM (${bands.join(' UNION ALL ')}) bands
    JOIN (SELECT found.key, row_number() OVER (ORDER BY ${order}) AS place FROM chosen found) places
    USING (key) ORDER BY place, start`;
}

/** Integers travel as digits, since JSON would round the largest. */
function cellsSql(values: string[], columns: Table['columns']): string {
  const cells = columns.map(({ kind, many }, at) =>
    kind === 'integer' ? `(${values[at]})::VARCHAR${many ? '[]' : ''}` : values[at],
  );
  return `json_array(${cells.join(', ')})::VARCHAR AS cells`;
}

function integer(digits: unknown): unknown {
  if (Array.isArray(digits)) return digits.map(integer);
  if (typeof digits !== 'string') return digits;
  return Number.isSafeInteger(Number(digits)) ? Number(digits) : BigInt(digits);
}
