import type { Finding } from './finding.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const LOAD_MODES = ['create', 'overwrite', 'append'] as const;
export type LoadMode = (typeof LOAD_MODES)[number];

/** What a file cannot settle for itself. The names are those of the API's query parameters. */
export interface ReadOptions {
  /** The record type, where no sheet or file is named after it. */
  type?: string;
  /** The only sheet of a workbook, or file of an archive, to read. */
  sheet?: string;
  encoding?: string;
  /** One character, or `tab`. */
  delimiter?: string;
  header_row?: number;
  date_order?: DateOrder;
  decimal?: DecimalMark;
  /** The first of the hundred years that a two-digit year can mean. */
  years_from?: number;
  /** Texts that stand for no value. */
  missing?: string[];
  /** Each is `Heading=property`. */
  column?: string[];
  /** Headings whose columns are left out. */
  ignore_column?: string[];
  /** Each is `property:text=value`. */
  value?: string[];
  /** Text is never taken for something that a spreadsheet has altered. */
  literal?: boolean;
}

export interface ReadLimits {
  maxUploadBytes: number;
  maxColumns: number;
  maxCellBytes: number;
  /** How many times its own size an archive or a workbook may unpack to. */
  maxArchiveExpansion: number;
}

export const DEFAULT_READ_LIMITS: ReadLimits = {
  maxUploadBytes: 5 * 2 ** 30,
  maxColumns: 20_000,
  maxCellBytes: 2 ** 20,
  maxArchiveExpansion: 200,
};

/** Where the operations of one table of an upload came from. */
export interface TableMap {
  file: string;
  sheet?: string;
  /** Absent where its rows name their own types. */
  type?: string;
  /** An operation's position is this plus the number of its row. */
  offset: number;
  /** 0 where the format has no such row. */
  headerRow: number;
  /** The property or link that each column gives, the column's number from 1, and its heading. */
  columns: [field: string, column: number, heading: string][];
}

/** Gives each finding that has a position its file, sheet, row and column. */
export function locator(tables: TableMap[]): <Found extends Finding>(finding: Found) => Found {
  const columns = tables.map(
    (table) => new Map(table.columns.toReversed().map((each) => [each[0], each])),
  );
  return (finding) => {
    const { position = 0, field = '' } = finding;
    const index = tables.findLastIndex(({ offset }) => offset < position);
    if (index < 0) return finding;
    const { file, sheet, offset } = tables[index]!;
    const [, column, heading] = columns[index]!.get(field) ?? [];
    return { file, sheet, row: position - offset, column, heading, ...finding };
  };
}

/** A column as a spreadsheet names it: 1 is A, and 27 is AA. */
export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + ((column - 1) % 26));
  return column > 26 ? columnLetters(Math.floor((column - 1) / 26)) + last : last;
}

/** How a message names an option, which is a query parameter to some and a flag to others. */
export function optionHint(name: keyof ReadOptions, ...values: string[]): string {
  const given = values.map((value) => `${name}=${value}`).join(' or ') || name;
  return `the option ${given} (--${name.replaceAll('_', '-')} on the command line)`;
}
