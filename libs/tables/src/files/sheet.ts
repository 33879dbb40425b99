import type { Fault } from '#contracts';

/** A file that can be read in any order, and more than once. */
export interface ByteSource {
  /** As its owner calls it. It may be empty, and says nothing certain of the format. */
  name: string;
  size: number;
  /** Gives fewer bytes only at the end of the file. */
  read(offset: number, length: number): Promise<Buffer>;
}

/** A cell whose format says what it holds, so that no spelling has to be read. */
export type TypedCell =
  /** `text` is as JavaScript writes it, or with the digits that were written. `shown` has the zeros of a format like 000. */
  | { kind: 'number'; text: string; shown?: string }
  /** `text` is ISO 8601 with no zone: a date, a date and time, or a time alone. */
  | { kind: 'date'; text: string }
  | { kind: 'boolean'; text: 'true' | 'false' }
  /** Such as #REF!, or a formula with no stored result. `problem` follows the text in a sentence. */
  | { kind: 'error'; text: string; problem: string }
  /** An array or an object, whose `text` is its JSON. For null and blank text, `text` is ''. */
  | { kind: 'json'; text: string; value: unknown };

/** Text is as it was written, apart from quoting. An empty cell is ''. */
export type Cell = string | TypedCell;

export interface Row {
  /** From 1, as a spreadsheet would show it. In JSON Lines it is the line, and the header is row 0. */
  number: number;
  /** It may stop short of the last columns, and has no holes. */
  cells: Cell[];
}

/** One table of a file, with no meaning given to its cells yet. */
export interface Sheet {
  /** The file's name, or its path within an archive. */
  file: string;
  /** Of a workbook. In JSON Lines that name their types, each type is a sheet. */
  sheet?: string;
  /** The sheet's name, or else the file's with no folder and no extensions. */
  name: string;
  format: 'delimited' | 'workbook' | 'json_lines';
  delimiter?: string;
  hidden?: boolean;
  /** Unpacked bytes, or the best guess, for weighing progress. */
  size: number;
  /** Warnings of what was assumed. They are complete, each once, when the rows have been read. */
  notes: Fault[];
  /**
   * The rows that hold anything, in batches of bounded size. Every call starts again, and calls
   * may overlap. `onProgress` is told the share that has been read, from 0 to 1.
   * @throws Refusal, whose fault names the file and the row
   */
  rows(onProgress?: (share: number) => void): AsyncIterable<Row[]>;
}

export interface OpenedFile {
  sheets: Sheet[];
  /** Warnings about the file as a whole, such as what in an archive is no table. */
  notes: Fault[];
}

export function textOf(cell: Cell | undefined): string {
  return typeof cell === 'object' ? cell.text : (cell ?? '');
}

/** Sheets and columns whose names start with this are for people, and are never read as data. */
export const REMARK_MARK = '#';
