export type Source<Item> = Iterable<Item> | AsyncIterable<Item>;

/** A value that is given as text, so that no digit is lost on the way. */
export type SpeltValue =
  /**
   * `digits` pads it with zeros for show. `fromWorkbook` keeps it a number however many digits it
   * has, since a spreadsheet held it as one before.
   */
  | { kind: 'number'; text: string; digits?: number; fromWorkbook?: boolean }
  /** ISO 8601: a date, a time, or both, with no zone or with Z. */
  | { kind: 'date'; text: string }
  /** Such as #REF!. */
  | { kind: 'error'; text: string };

/** A string is always text. A number or date that Excel would alter is written as text too. */
export type CellValue = string | number | boolean | null | undefined | SpeltValue;

export type Look =
  'title' | 'header' | 'required' | 'error' | 'warning' | 'error_row' | 'warning_row' | 'wrap';

export interface StyledCell {
  value: CellValue;
  look?: Look;
  /** Notes stay in memory until the workbook ends, so their number is the caller's to bound. */
  note?: string;
}

export type WorkbookCell = CellValue | StyledCell;

/** A plain array is the next row. Numbers count from 1, and must rise. */
export type WorkbookRow = WorkbookCell[] | { number: number; cells: WorkbookCell[] };

export type ColumnFormat = 'general' | 'text' | 'integer' | 'date' | 'date_time';

/** Part of one column of a sheet, which may come earlier or later. All count from 1. */
export interface ListRange {
  /** The name that the sheet was given in its `WorkbookSheet`. */
  sheet: string;
  column: number;
  firstRow: number;
  lastRow: number;
}

/** Applies to every cell of a column below the header. Long texts are cut to what Excel takes. */
export interface Validation {
  /** Offered as a drop-down list. */
  list?: ListRange;
  number?: { whole: boolean; min?: number; max?: number };
  /** Whether Excel refuses any other entry. */
  strict?: boolean;
  /** Shown when an entry is refused. */
  refusal?: string;
  /** Shown while a cell is selected. */
  prompt?: { title?: string; text: string };
}

export interface WorkbookColumn {
  /** In characters. */
  width?: number;
  /** For what people type into its empty cells. */
  format?: ColumnFormat;
  validation?: Validation;
}

export interface WorkbookSheet {
  /** It is made legal and unique. */
  name: string;
  columns?: WorkbookColumn[];
  /** Written as row 1. Its plain values get the look of a header. */
  header?: WorkbookCell[];
  /** Instead of `header`: which of the rows is the header. Either way it is frozen. */
  headerRow?: number;
  /** In batches. They are read to their end before the next sheet is asked for. */
  rows: Source<WorkbookRow[]>;
  /** Whether the header has filter buttons. */
  filter?: boolean;
  hidden?: boolean;
  /** Its tab comes before the others, though it is written after them. */
  first?: boolean;
  /** Rows past Excel's last go to further sheets, under the same header. Otherwise they are refused. */
  continues?: boolean;
}

export function isStyled(cell: WorkbookCell): cell is StyledCell {
  return typeof cell === 'object' && cell !== null && !('kind' in cell);
}
