import { invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import { columnKey, readDelimitedTable } from '#formats';
import type { Table, TableRow } from '#formats';
import { codeIndexes, fold } from './code-index.js';
import type { CodeIndex } from './code-index.js';
import type { Dictionary } from './model.js';
import { didYouMean } from './nearest.js';

/** A row of an imported list. What it leaves undefined stays as it is. */
export interface CodeRow {
  value: string;
  label?: string;
  sort_order?: number;
  aliases?: string[];
  synonyms?: string[];
  attributes: Record<string, boolean | string[]>;
}

export interface CodeTable {
  rows: CodeRow[];
  /** Headings that mean nothing for this list, such as a column of remarks. */
  ignoredColumns: string[];
}

const OTHER_HEADINGS = { code: 'value', description: 'label', term: 'label' };
const FLAGS = new Map([
  ...['true', 'yes', 'y', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', '0', ''].map((word) => [word, false] as const),
]);
const ROUNDED_BY_SPREADSHEET = /^\d[.,]\d+E\+\d+$/i;

/** A header has one of them. */
export const CODE_HEADINGS = ['value', 'code'];

/** Reads a CSV or a table of codes for one list, and refuses it with every faulty cell. */
export function readCodeTable(
  given: string | Table,
  dictionary: Dictionary,
  list: string,
): CodeTable {
  const attributes = dictionary.code_lists[list]?.attributes ?? {};
  const indexes = codeIndexes(dictionary.code_lists);
  const { header, rows } =
    typeof given === 'string' ? readDelimitedTable(given, CODE_HEADINGS) : given;
  const columns = columnsOf(header, Object.keys(attributes));
  const faults: InputFault[] = [];
  const lineOfValue = new Map<string, number>();

  const codes = rows.map(({ line, cells }) => {
    const row: CodeRow = { value: '', attributes: {} };
    for (let index = 0; index < Math.max(columns.length, cells.length); index++) {
      const column = columns[index];
      if (!column && header.cells[index]) continue;
      const linked = attributes[column ?? '']?.list;
      const message = readCell(
        row,
        column,
        cells[index] ?? '',
        linked ? indexes(linked) : undefined,
      );
      if (message) faults.push({ at: `line ${line}, column ${column ?? index + 1}`, message });
    }
    const earlier = lineOfValue.get(fold(row.value));
    if (earlier && row.value) {
      faults.push({ at: `line ${line}`, message: `"${row.value}" is also on line ${earlier}.` });
    }
    lineOfValue.set(fold(row.value), line);
    return row;
  });
  if (codes.length === 0)
    faults.push({ at: `line ${header.line}`, message: 'No rows follow the header.' });
  if (faults.length > 0) throw invalidInput('invalid_code_list', faults);
  return {
    rows: codes,
    ignoredColumns: header.cells.filter((heading, index) => heading && !columns[index]),
  };
}

function columnsOf({ line, cells }: TableRow, attributes: string[]): (string | undefined)[] {
  const names = ['value', 'label', 'sort_order', 'aliases', 'synonyms', ...attributes];
  const byKey = new Map([
    ...Object.entries(OTHER_HEADINGS),
    ...names.map((name) => [columnKey(name), name] as const),
  ]);
  const columns = cells.map((heading) => byKey.get(columnKey(heading)));
  const faults = cells.flatMap((heading, index) => {
    const at = `line ${line}, column ${index + 1}`;
    const column = columns[index];
    const hint = heading && !column && didYouMean(heading, names);
    if (hint)
      return {
        at,
        message: `"${heading}" is unknown.${hint} If not, give it a name that is less alike.`,
      };
    const repeated = column && columns.indexOf(column) < index;
    return repeated ? { at, message: `"${heading}" repeats the column ${column}.` } : [];
  });
  if (faults.length > 0) throw invalidInput('invalid_code_list', faults);
  return columns;
}

/** Writes the cell into `row`, or returns what is wrong with it. */
function readCell(
  row: CodeRow,
  column: string | undefined,
  cell: string,
  linkedList: CodeIndex | undefined,
): string | undefined {
  if (!column)
    return cell ? `"${cell}" has no heading. Quote cells that hold the delimiter.` : undefined;
  if (column === 'value') {
    row.value = cell;
    if (!cell) return 'The value is empty.';
    if (ROUNDED_BY_SPREADSHEET.test(cell)) {
      return `"${cell}" is a code that a spreadsheet has rounded. Format the column as text.`;
    }
  } else if (column === 'label') {
    row.label = cell || undefined;
  } else if (column === 'sort_order') {
    if (!/^(-?\d{1,9}([.,]0+)?)?$/.test(cell)) return `"${cell}" is not a whole number.`;
    row.sort_order = cell ? parseInt(cell) : undefined;
  } else if (column === 'aliases' || column === 'synonyms') {
    row[column] = splitValues(cell);
  } else if (linkedList) {
    const values = splitValues(cell);
    const unknown = values.find((value) => !linkedList.byValue(value));
    const known = linkedList.list.codes.map(({ value }) => value);
    if (unknown) return `"${unknown}" is not on the linked list.${didYouMean(unknown, known)}`;
    row.attributes[column] = values.map((value) => linkedList.byValue(value)!.value);
  } else {
    const flag = FLAGS.get(cell.toLowerCase());
    if (flag === undefined) return `"${cell}" is neither true nor false.`;
    row.attributes[column] = flag;
  }
  return undefined;
}

function splitValues(cell: string): string[] {
  return cell
    .split('|')
    .map((value) => value.trim())
    .filter(Boolean);
}
