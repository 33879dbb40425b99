import { textOf } from '../files/index.js';
import type { Row, Sheet } from '../files/index.js';

export const MOST_TITLE_ROWS = 30;
const LONGEST_HEADING = 2000;

/** `Date created *`, `date-created` and `DateCreated` all name one column. */
export function headingKey(heading: string): string {
  return heading
    .slice(0, LONGEST_HEADING)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_.*\p{Pd}\p{Cf}]/gu, '');
}

/** The rows among which the header is, and at least one after it where there is one. */
export async function firstRows(sheet: Sheet, headerRow?: number): Promise<Row[]> {
  const first: Row[] = [];
  const wanted = headerRow || sheet.format === 'json_lines' ? 2 : MOST_TITLE_ROWS + 2;
  const from = sheet.format === 'json_lines' ? 0 : (headerRow ?? 0);
  for await (const rows of sheet.rows())
    for (const row of rows) if (row.number >= from && first.push(row) === wanted) return first;
  return first;
}

/**
 * The first row with the most known headings. With none to go by, it is the first that is nearly
 * as full as any, and holds no number or date.
 */
export function headerAmong(
  rows: Row[],
  { format }: Sheet,
  isKnown?: (heading: string) => boolean,
  headerRow?: number,
): Row | undefined {
  if (format === 'json_lines') return rows[0];
  if (headerRow) return rows.find(({ number }) => number === headerRow);
  const filled = rows.map(({ cells }) => cells.map((cell) => textOf(cell).trim()).filter(Boolean));
  const scores = filled.map((texts) => new Set(isKnown ? texts.filter(isKnown) : texts).size);
  const best = Math.max(1, ...scores);
  if (isKnown) return rows[scores.indexOf(best)];
  const isWide = (index: number): boolean => scores[index]! > best * 0.6;
  const isWords = (index: number): boolean => !filled[index]!.some((text) => /^[\d+-]/.test(text));
  const first = rows.findIndex((_, index) => isWide(index));
  // A row of group names or of export details can be wide too, but the header below it is fuller.
  const fuller = rows.findIndex((_, index) => scores[index] === best && isWords(index));
  return rows[fuller === first + 1 && scores[first]! < best - 1 ? fuller : first];
}

export async function findHeader(
  sheet: Sheet,
  isKnown?: (heading: string) => boolean,
  headerRow?: number,
): Promise<Row | undefined> {
  return headerAmong(await firstRows(sheet, headerRow), sheet, isKnown, headerRow);
}
