import { RowError, RowTokenizer } from './row-tokenizer.js';
import { lineEndsIn, unclosedQuote } from './table-lines.js';

export interface WireRow {
  /** The line on which it starts, from 1. */
  line: number;
  /** As sent, apart from quoting. */
  cells: string[];
  /** Which cells were quoted, where any was. */
  quoted?: Set<number>;
}

/** Reads a table whose delimiter is known and whose first row is its header. Blank rows are left out. */
export function readWireTable(text: string, delimiter: string): WireRow[] {
  const rows: WireRow[] = [];
  let line = 1;
  const tokenizer = new RowTokenizer({ delimiter }, (cells, quoted, stray) => {
    if (cells.some((cell) => cell.trim()))
      rows.push(quoted.length > 0 ? { line, cells, quoted: new Set(quoted) } : { line, cells });
    line += 1 + lineEndsIn(cells, quoted) + lineEndsIn(cells, stray);
  });
  try {
    tokenizer.end(text);
  } catch (error) {
    throw error instanceof RowError ? unclosedQuote(line) : error;
  }
  return rows;
}

export function quoteCell(cell: string): string {
  return `"${cell.replaceAll('"', '""')}"`;
}
