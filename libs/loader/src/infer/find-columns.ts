import { columnLetters, optionHint } from '#contracts';
import type { Finding, ReadOptions } from '#contracts';
import { REMARK_MARK, firstRows, headerAmong, headingKey, plainDate, textOf } from '#tables';
import type { Row, Sheet } from '#tables';
import { DEFINITION_LIMITS } from '../definition/formats.js';
import { looksIdentifying } from './identifying.js';
import { Names } from './names.js';
import type { SourceColumn } from './source-table.js';

type Report = (finding: Finding) => void;

/** The columns that become fields. A heading that is no valid name is found again as a title. */
export async function findColumns(
  sheet: Sheet,
  options: ReadOptions,
  findings: Finding[],
): Promise<SourceColumn[]> {
  const header = await findHeaderRow(sheet, options.header_row);
  const report: Report = (finding) =>
    findings.push({ file: sheet.file, sheet: sheet.sheet, ...finding });
  if (!header) {
    report({
      code: 'left_out',
      severity: 'warning',
      message: 'It has no header, and was left out.',
    });
    return [];
  }
  const headings = header.cells.map((cell) => textOf(cell).trim());
  if (!options.header_row && sheet.format !== 'json_lines' && isData(headings)) {
    const message = `Row ${header.number} looks like data, not headings. Add a header. If this row is one, use ${optionHint('header_row', String(header.number))}.`;
    report({ code: 'missing_header', severity: 'error', message, row: header.number });
    return [];
  }
  const wanted = wantedColumns(headings, options, report);
  const names = new Names();
  const valid = wanted.map(({ heading }) => names.claim(heading));
  return wanted.map(({ heading, number }, index) => {
    const name = valid[index] ?? names.mend(heading, 'field');
    if (heading.length > DEFINITION_LIMITS.labelLength || /[\0\r]/.test(heading)) {
      const message = `The heading of column ${columnLetters(number)} is too long for a title, or holds a control character. Rename it to ${name}.`;
      report({ code: 'invalid_name', severity: 'error', message, column: number });
    }
    return { name, heading, number };
  });
}

/** A first row that is about as full as any is the header, though it may repeat or lack a heading. */
async function findHeaderRow(sheet: Sheet, given: number | undefined): Promise<Row | undefined> {
  const rows = await firstRows(sheet, given);
  const guess = headerAmong(rows, sheet, undefined, given);
  if (given || !guess) return guess;
  const filled = ({ cells }: Row): number => cells.filter((cell) => textOf(cell).trim()).length;
  const isFull = filled(rows[0]!) >= filled(guess) - (textOf(rows[0]!.cells[0]) === '' ? 1 : 0);
  return isFull ? rows[0] : guess;
}

/** Taking it for a header would copy a record into the dictionary. */
function isData(headings: string[]): boolean {
  const filled = headings.filter(Boolean);
  const isValue = (text: string): boolean =>
    looksIdentifying(text, 'surely') || !!plainDate(text, 'dmy') || !!plainDate(text, 'mdy');
  const isNumber = (text: string): boolean => /^-?\d+([.,]\d+)?$/.test(text);
  const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text);
  return (
    filled.filter((text) => looksIdentifying(text, 'perhaps')).length > 1 ||
    filled.some(isValue) ||
    filled.filter((text) => isNumber(text) && !isYear(text)).length * 3 >=
      Math.max(1, filled.length)
  );
}

/** The reader itself reports a column that has no heading, or the same one as another. */
function wantedColumns(
  headings: string[],
  { column = [], ignore_column = [] }: ReadOptions,
  report: Report,
): Omit<SourceColumn, 'name'>[] {
  const ignored = new Set(ignore_column.map(headingKey));
  const renamed = new Map(
    column.map((each) => {
      const at = each.lastIndexOf('=');
      return [headingKey(each.slice(0, at)), each.slice(at + 1).trim()];
    }),
  );
  const seen = new Set(['']);
  return headings.flatMap((written, index) => {
    const key = headingKey(written || columnLetters(index + 1));
    const heading = renamed.get(key) ?? written;
    if (ignored.has(key) || seen.has(heading)) return [];
    seen.add(heading);
    if (!heading.startsWith(REMARK_MARK)) return [{ heading, number: index + 1 }];
    const message = `Its heading starts with ${REMARK_MARK}, so the column is a remark and is never loaded. To keep it, rename it.`;
    report({ code: 'left_out', severity: 'warning', message, column: index + 1, heading });
    return [];
  });
}
