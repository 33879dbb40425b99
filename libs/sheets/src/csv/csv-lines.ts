import type { CellValue } from '../workbook/model.js';

/** `exact` is RFC 4180 and nothing more. `people` is safe and legible when a spreadsheet opens it. */
export type CsvMode = 'exact' | 'people';

export interface CsvDialect {
  mode: CsvMode;
  /** A comma, unless given. */
  delimiter?: ',' | '\t';
}

/** Apostrophes that are there already get one more, so that the escape can be undone. */
const FORMULA_START = /^'*[=+\-@\t\r]/;
/** A spreadsheet may split at any of these, whichever the file was written with. */
const QUOTED_FOR_PEOPLE = /[",;\t\r\n]/;
const QUOTED_EXACTLY = { ',': /^\uFEFF|[",\r\n]/, '\t': /^\uFEFF|["\t\r\n]/ };

/** What comes before the first line. Without a byte-order mark, Excel does not assume UTF-8. */
export function csvStart({ mode }: CsvDialect): string {
  return mode === 'people' ? '\uFEFF' : '';
}

/** One line, with its CRLF. Only strings are text: a number such as -5 is never escaped. */
export function csvLine(values: readonly CellValue[], dialect: CsvDialect): string {
  const { mode, delimiter = ',' } = dialect;
  const needsQuotes = mode === 'people' ? QUOTED_FOR_PEOPLE : QUOTED_EXACTLY[delimiter];
  const fields = values.map((value) => {
    const text = mode === 'people' && typeof value === 'string' ? escaped(value) : plain(value);
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  // An empty line would be skipped, where it stands for a row of one empty field.
  return `${fields.join(delimiter) || '""'}\r\n`;
}

/** The text that a field of a CSV for people stands for. */
export function withoutFormulaEscape(text: string): string {
  return text.startsWith("'") && FORMULA_START.test(text) ? text.slice(1) : text;
}

function escaped(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}

function plain(value: CellValue): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? value.text : String(value);
}
