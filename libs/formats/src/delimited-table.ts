import { CsvError, parse } from 'csv-parse/sync';
import { invalidInput } from '#contracts';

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
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      on_record: (cells: string[], { lines }) => {
        rows.push({ line: linesBefore + lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const at = `line ${(rows.at(-1)?.line ?? linesBefore) + 1}`;
    throw invalidInput('malformed_csv', [{ at, message: 'A quoted cell is not closed properly.' }]);
  }
  return rows;
}
