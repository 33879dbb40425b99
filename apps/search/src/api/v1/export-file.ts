import { open, rm } from 'node:fs/promises';
import { MULTI_SELECT_SEPARATOR } from '#rules';
import { csvLine, csvStart } from '#sheets';
import type { CellValue, CsvDialect } from '#sheets';
import type { Row } from '../../engine/model.js';
import type { Snapshot } from '../../store/snapshot.js';
import { sortedSql, valuesOf } from './export-rows.js';
import type { Table } from './export-rows.js';

export const EXPORT_MEDIA_TYPES = {
  tsv: 'text/tab-separated-values; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  jsonl: 'application/x-ndjson',
  parquet: 'application/vnd.apache.parquet',
};
export type ExportFormat = keyof typeof EXPORT_MEDIA_TYPES;
export const EXPORT_FORMATS = Object.keys(EXPORT_MEDIA_TYPES);

const PIECE_LENGTH = 64 * 1024;
/** Parquet's writer holds a whole group of rows in memory. */
const VALUES_PER_GROUP = 2_000_000;
const MOST_ROWS_PER_GROUP = 122_880;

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
  table: Table,
  head: string,
  lineOf: (values: unknown[]) => string,
): AsyncGenerator<string> {
  let piece = head;
  for await (const values of valuesOf(snapshot, table)) {
    piece += lineOf(values);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece) yield piece;
}

async function* parquet(snapshot: Snapshot, table: Table): AsyncGenerator<Buffer> {
  const rowsPerGroup = Math.min(MOST_ROWS_PER_GROUP, VALUES_PER_GROUP / table.columns.length);
  const path = await snapshot.parquet(await sortedSql(snapshot, table), Math.floor(rowsPerGroup));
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
