import { DATE_ORDERS } from '#contracts';
import { quote } from '#rules';
import { plainDate } from '#tables';
import type { Column, Table } from './plan-table.js';
import { placeOf } from './problems.js';
import type { Problems } from './problems.js';

const YEAR = '(?:18|19|20)\\d\\d';
const ANY_YEAR = `(?:${YEAR}|\\d\\d)`;
const MONTH = '\\p{L}{3,10}\\.?';
const DAY = '\\d\\d?(?:st|nd|rd|th|er|\\.)?';

/** Each looks ahead, so that a near miss does not hide a date that overlaps it. */
const CANDIDATES = [
  `${YEAR}[-/.]\\d\\d?[-/.]\\d\\d?`,
  `${YEAR}[年년] ?\\d\\d?[月월] ?\\d\\d?[日일]`,
  `\\d\\d? ?[-/.] ?\\d\\d? ?[-/.] ?${YEAR}`,
  `\\d\\d?[-/]\\d\\d?[-/]\\d\\d`,
  `\\d\\d\\.\\d\\d\\.\\d\\d`,
  `${DAY}[ /-]?(?:of |de )?${MONTH}(?: de)?,?[ /-]?${ANY_YEAR}`,
  `${YEAR}[ /-]${MONTH}[ /-]\\d\\d?`,
  `(?<!\\p{L})${MONTH}[ /-]?${DAY}(?:, ?|[ /-])${ANY_YEAR}`,
].map((form) => new RegExp(`(?<!\\d)(?=(${form})(?!\\d))`, 'giu'));
const MONTH_AND_YEAR = new RegExp(`(?<!\\p{L})${MONTH},?[ /-]${YEAR}(?!\\d)`, 'giu');
const MONTH_IN_DIGITS = new RegExp(`^(?:${YEAR}[-/](?:0[1-9]|1[0-2])|(?:0?[1-9]|1[0-2])/${YEAR})$`);
const DIGITS_ONLY = new RegExp(`(?<!\\d)${YEAR}\\d{4}(?!\\d)`, 'g');
const HEX_ID = /^[\da-f-]{32,}$/i;

function isDate(text: string): boolean {
  return DATE_ORDERS.some((order) => plainDate(text, order, 2000));
}

/** The first thing in the text that reads as a day or a month of the calendar. */
export function dateWithin(given: string): string | undefined {
  const text = given.normalize('NFKC');
  if (!/\d\d/.test(text) || HEX_ID.test(text)) return undefined;
  for (const pattern of CANDIDATES)
    for (const [, found] of text.matchAll(pattern)) if (isDate(found!)) return found;
  if (MONTH_IN_DIGITS.test(text)) return text;
  return text.match(MONTH_AND_YEAR)?.find((found) => isDate(`1 ${found}`));
}

interface Sightings {
  count: number;
  row: number;
  text: string;
}

/** Watches a column that is passed on as it stands. */
export class StrayDates {
  private filled = 0;
  private clear?: Sightings;
  private digitsOnly?: Sightings;

  look(text: string, row: number): void {
    this.filled++;
    const found = dateWithin(text);
    if (found) (this.clear ??= { count: 0, row, text: found }).count++;
    const digits = found ? undefined : text.match(DIGITS_ONLY)?.find(isDate);
    if (digits) (this.digitsOnly ??= { count: 0, row, text: digits }).count++;
  }

  report({ sheet }: Table, column: Column, problems: Problems): void {
    // Any long number can look like 20210304, so that form counts only where it is the rule.
    const isRule = (this.digitsOnly?.count ?? 0) * 2 > this.filled;
    const seen = this.clear ?? (isRule ? this.digitsOnly : undefined);
    if (!seen) return;
    const at = placeOf(sheet, seen.row, column);
    const more = seen.count > 1 ? `, and so does the column in ${seen.count - 1} more` : '';
    const what = `${quote(seen.text)} looks like a calendar date${more}.`;
    if (column.role === 'kept') problems.warn(at, `${what} It was kept, as asked.`);
    else
      problems.error(
        at,
        `${what} Name the column with --date to count its days, --ignore-column to leave it out, or --keep to pass it on.`,
      );
  }
}
