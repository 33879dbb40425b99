import type { Connection } from '../../engine/model.js';
import { identifier } from '../../engine/sql.js';
import { SQL_TYPES } from '../../store/storage.js';
import { fromJson } from '../../store/tables.js';
import type { Column } from './field-names.js';

/** DuckDB works on 2,048 rows at a time, so the memory that a step takes grows with its width. */
const COLUMNS_PER_BAND = 256;
const VALUES_PER_BATCH = 1_000_000;

/** Some of a record's values, as a JSON array. */
interface Band {
  cells: string;
}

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
  const batches = isWide(table)
    ? bandsInOrder(connection, table)
    : connection.stream<Band>(selectSql(table, (all) => cellsSql(all, columns)));
  let values: unknown[] = [];
  for await (const bands of batches) {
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
export async function sortedSql(connection: Connection, table: Table): Promise<string> {
  const { columns } = table;
  const named = (values: string[]): string =>
    values.map((value, at) => `${value} AS ${identifier(columns[at]!.name)}`).join(', ');
  if (!isWide(table)) return selectSql(table, named);
  const bands = await writeBands(connection, table);
  const values = columns.map(({ kind, many }, at) => {
    const text = `${bands[Math.floor(at / COLUMNS_PER_BAND)]}[${(at % COLUMNS_PER_BAND) + 1}]`;
    return many ? fromJson(text, `${SQL_TYPES[kind]}[]`) : `${text}::${SQL_TYPES[kind]}`;
  });
  const lists = bands.map((band) => `${fromJson(`${band}.cells`, 'VARCHAR[]')} AS ${band}`);
  return `SELECT ${named(values)} FROM (SELECT ${lists.join(', ')} FROM ${bands.join(' POSITIONAL JOIN ')})`;
}

function isWide({ columns }: Table): boolean {
  return columns.length > COLUMNS_PER_BAND;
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
 * Cuts wide records into bands of columns, and sorts one band at a time into a table of texts.
 * Those can spill to disk, and go with the connection. The order has no ties, so the tables line up.
 */
async function writeBands(
  connection: Connection,
  { columns, rows, order }: Table,
): Promise<string[]> {
  const names: string[] = [];
  for (let start = 0; start < columns.length; start += COLUMNS_PER_BAND) {
    const band = columns.slice(start, start + COLUMNS_PER_BAND);
    const cells = cellsSql(
      band.map(({ sql }) => sql),
      band,
    );
    names.push(`band_${start}`);
    await connection.rows(`CREATE TEMPORARY TABLE band_${start} AS
      SELECT row_number() OVER () AS place, cells FROM (SELECT ${cells} FROM ${rows} found ORDER BY ${order})`);
  }
  return names;
}

async function* bandsInOrder(connection: Connection, table: Table): AsyncGenerator<Band[]> {
  const names = await writeBands(connection, table);
  const size = Math.ceil(VALUES_PER_BATCH / table.columns.length);
  for (let done = 0; ; done += size) {
    const parts = names.map(
      (name, band) =>
        `SELECT place, ${band} AS band, cells FROM ${name} WHERE place > ${done} AND place <= ${done + size}`,
    );
    const bands = await connection.rows<Band>(
      `SELECT cells FROM (${parts.join(' UNION ALL ')}) ORDER BY place, band`,
    );
    if (bands.length === 0) return;
    yield bands;
  }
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
