import { open, rm } from 'node:fs/promises';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import { csvLine, csvStart } from '#sheets';
import type { CellValue, CsvDialect } from '#sheets';
import type { Row } from '../../engine/model.js';
import { identifier } from '../../engine/sql.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Column } from './field-names.js';

export const EXPORT_MEDIA_TYPES = {
  tsv: 'text/tab-separated-values; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  jsonl: 'application/x-ndjson',
  parquet: 'application/vnd.apache.parquet',
};
export type ExportFormat = keyof typeof EXPORT_MEDIA_TYPES;
export const EXPORT_FORMATS = Object.keys(EXPORT_MEDIA_TYPES);

const PIECE_LENGTH = 64 * 1024;

export interface Table {
  columns: (Pick<Column, 'name' | 'kind'> & { sql: string })[];
  /** What follows FROM, and ORDER BY. */
  from: string;
  order: string;
}

/** Nothing comes before the query has begun to answer, so one that fails can still be refused. */
export function exportFile(
  snapshot: Snapshot,
  table: Table,
  format: ExportFormat,
): AsyncGenerator<string | Buffer> {
  const { columns } = table;
  if (format === 'parquet') return parquet(snapshot, table);
  if (format === 'jsonl') return lines(snapshot, table, '', (values) => jsonLine(table, values));
  const dialect: CsvDialect = { mode: 'people', delimiter: format === 'tsv' ? '\t' : ',' };
  const names = columns.map(({ name }) => name);
  const head = csvStart(dialect) + csvLine(names, dialect);
  return lines(snapshot, table, head, (values) => csvLine(values.map(cellOf), dialect));
}

async function* lines(
  snapshot: Snapshot,
  { columns, from, order }: Table,
  head: string,
  lineOf: (values: unknown[]) => string,
): AsyncGenerator<string> {
  // DuckDB would rename one of two names that differ only in letter case.
  const aliases = columns.map((_, index) => `c${index}`);
  const selected = columns.map(({ sql }, index) => `${sql} AS ${aliases[index]}`);
  const [counted] = await snapshot.rows<{ n: number }>(`SELECT count(*) AS n FROM ${from}`);
  let left = counted!.n;
  let piece = head;
  for await (const rows of snapshot.stream(
    `SELECT ${selected.join(', ')} FROM ${from} ORDER BY ${order}`,
  )) {
    left -= rows.length;
    for (const row of rows) {
      piece += lineOf(aliases.map((alias) => row[alias]));
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
  }
  // To DuckDB's driver, a stream that fails looks like one that has ended.
  if (left !== 0) throw new Error(`An export ended ${left} rows early`);
  if (piece) yield piece;
}

async function* parquet(
  snapshot: Snapshot,
  { columns, from, order }: Table,
): AsyncGenerator<Buffer> {
  const selected = columns.map(({ sql, name }) => `${sql} AS ${identifier(name)}`);
  const path = await snapshot.parquet(
    `SELECT ${selected.join(', ')} FROM ${from} ORDER BY ${order}`,
  );
  // With no name, it is gone even if the process is killed.
  const file = await open(path).finally(() => rm(path, { force: true }));
  yield* file.createReadStream() as AsyncIterable<Buffer>;
}

function jsonLine({ columns }: Table, values: unknown[]): string {
  const item: Row = {};
  columns.forEach(({ name, kind }, index) => {
    const value = values[index];
    const read = (one: unknown): unknown =>
      kind === 'json' ? JSON.parse(String(one)) : exact(one);
    if (value !== null) item[name] = Array.isArray(value) ? value.map(read) : read(value);
  });
  return `${JSON.stringify(item)}\n`;
}

/** An integer beyond 2^53 is text in JSON, as it is in a record. */
function exact(value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}

function cellOf(value: unknown): CellValue {
  if (typeof value === 'bigint') return { kind: 'number', text: String(value) };
  if (!Array.isArray(value)) return value as CellValue;
  const joined = value.join(MULTI_SELECT_SEPARATOR);
  const isAmbiguous =
    joined.startsWith('[') || joined.split(MULTI_SELECT_SEPARATOR).length > (value.length || 1);
  if (isAmbiguous) return JSON.stringify(value.map(exact));
  return value.length === 1 ? cellOf(value[0]) : joined;
}
