import { CsvError, parse } from 'csv-parse/sync';
import { invalidInput } from '#contracts';

export interface WireRow {
  /** The line on which it starts, from 1. */
  line: number;
  /** As sent, apart from quoting. */
  cells: string[];
  /** Which cells were quoted, where any was. */
  quoted?: Set<number>;
}

const LINE_END = /\r\n|\r|\n/;

/** Reads a table whose delimiter is known and whose first row is its header. Blank rows are left out. */
export function readWireTable(text: string, delimiter: string): WireRow[] {
  const rows = text.includes('"')
    ? parseQuoted(text, delimiter)
    : text.split(LINE_END).map((row, index) => ({ line: index + 1, cells: row.split(delimiter) }));
  return rows.filter(({ cells }) => cells.some((cell) => cell.trim()));
}

function parseQuoted(text: string, delimiter: string): WireRow[] {
  const rows: WireRow[] = [];
  let line = 1;
  try {
    // Asking the parser which cells are quoted slows it several times over, so the raw row tells.
    parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      raw: true,
      on_record: (given: unknown) => {
        const { record: cells, raw } = given as { record: string[]; raw: string };
        rows.push({ line, cells, quoted: raw.includes('"') ? quotedCells(cells, raw) : undefined });
        for (const cell of cells) line += cell.split(LINE_END).length - 1;
        line++;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message = 'A quoted cell is not closed properly.';
    throw invalidInput('malformed_csv', [{ at: `line ${line}`, message }]);
  }
  return rows;
}

function quotedCells(cells: string[], raw: string): Set<number> {
  const quoted = new Set<number>();
  let at = 0;
  for (const [index, cell] of cells.entries()) {
    const written = quoteCell(cell);
    if (raw.startsWith(written, at)) quoted.add(index);
    at += (quoted.has(index) ? written : cell).length + 1;
  }
  return quoted;
}

export function quoteCell(cell: string): string {
  return `"${cell.replaceAll('"', '""')}"`;
}
