import { invalidInput } from '#contracts';
import { RowError, RowTokenizer } from './row-tokenizer.js';
import { lineEndsIn, unclosedQuote } from './table-lines.js';

export interface TableRow {
  /** The line of the file on which the row ends, from 1. */
  line: number;
  cells: string[];
}

export interface Table {
  header: TableRow;
  rows: TableRow[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const SEPARATOR_LINE = /^"?sep=(.)"?\s*$/i;
const HEADER_SEARCH_LINES = 20;

/** `Sort Order`, `sort-order` and `SortOrder` all name one column. */
export function columnKey(heading: string): string {
  return heading.toLowerCase().replace(/[\s_-]/g, '');
}

/**
 * Reads CSV as spreadsheets save it. The header is the first line that holds one of
 * `keyHeadings`, which also settles the delimiter. Cells are trimmed and empty rows left out.
 */
export function readDelimitedTable(text: string, keyHeadings: string[]): Table {
  const lines = text.split(/\r\n|\r|\n/);
  const { index, delimiter } = findHeader(lines, keyHeadings);
  const [header, ...rows] = parseRows(lines.slice(index).join('\n'), delimiter, index);
  return { header: header!, rows: rows.filter(({ cells }) => cells.some(Boolean)) };
}

function findHeader(lines: string[], keyHeadings: string[]): { index: number; delimiter: string } {
  const declared = SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];
  const wanted = keyHeadings.map(columnKey);
  for (const [index, line] of lines.slice(0, HEADER_SEARCH_LINES).entries()) {
    const delimiter = (declared ? [declared] : DELIMITERS).find((candidate) =>
      line.split(candidate).some((cell) => wanted.includes(columnKey(cell.replaceAll('"', '')))),
    );
    if (delimiter) return { index, delimiter };
  }
  const message = `No header row was found. It needs a column named ${keyHeadings.join(' or ')}.`;
  throw invalidInput('missing_header', [{ at: 'line 1', message }]);
}

function parseRows(text: string, delimiter: string, linesBefore: number): TableRow[] {
  const rows: TableRow[] = [];
  let line = linesBefore;
  const tokenizer = new RowTokenizer({ delimiter, padded: true }, (cells, quoted, stray) => {
    // Such a quote has swallowed the rows up to the next one.
    if (lineEndsIn(cells, stray) > 0) throw unclosedQuote(line + 1);
    line += 1 + lineEndsIn(cells, quoted);
    rows.push({ line, cells: cells.map((cell) => cell.trim()) });
  });
  try {
    tokenizer.end(text);
  } catch (error) {
    throw error instanceof RowError ? unclosedQuote(line + 1) : error;
  }
  return rows;
}
