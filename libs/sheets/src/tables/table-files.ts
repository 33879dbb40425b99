import { csvLine, csvStart } from '../csv/csv-lines.js';
import type { CsvDialect } from '../csv/csv-lines.js';
import { zipStream } from '../workbook/index.js';
import type { CellValue, Source } from '../workbook/index.js';

/** Made as fast as it is read. */
export interface TableFile {
  extension: 'csv' | 'tsv' | 'jsonl' | 'xlsx' | 'zip';
  /** Of a file that holds one table, and has to be named after it. */
  type?: string;
  content: AsyncIterable<string | Buffer>;
}

export interface TextTable {
  type: string;
  columns: { heading: string }[];
  rows(): Source<CellValue[][]>;
}

const DELIMITERS = { csv: ',', tsv: '\t' } as const;

/** The header comes with the first rows, so that nothing is sent of a table that cannot be read. */
export async function* delimitedText(
  table: TextTable,
  dialect: CsvDialect,
): AsyncGenerator<string> {
  const headings = table.columns.map(({ heading }) => heading);
  let text = csvStart(dialect) + csvLine(headings, dialect);
  const lineOf = headings.length === 1 ? loneCellLine : csvLine;
  for await (const rows of table.rows()) {
    for (const row of rows) text += lineOf(row, dialect);
    yield text;
    text = '';
  }
  if (text) yield text;
}

/** A header of one column shows no delimiter, so a reader could take any in a cell for it. */
function loneCellLine(row: CellValue[], dialect: CsvDialect): string {
  const line = csvLine(row, dialect);
  return /[,;|\t]/.test(line) && !line.startsWith('"') ? `"${line.slice(0, -2)}"\r\n` : line;
}

/** For people: the one table as it is, or a zip with a file for each. */
export function delimitedFile(
  tables: TextTable[],
  format: 'csv' | 'tsv',
  zipped: boolean,
): TableFile {
  const dialect = { mode: 'people', delimiter: DELIMITERS[format] } as const;
  const entries = tables.map((table) => ({
    path: `${table.type}.${format}`,
    content: delimitedText(table, dialect),
  }));
  return zipped
    ? { extension: 'zip', content: zipStream(entries) }
    : { extension: format, type: tables[0]!.type, content: entries[0]!.content };
}
