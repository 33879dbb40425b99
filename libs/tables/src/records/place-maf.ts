import { MUTATION_TYPE, hasMutations } from '#dictionary';
import { isMafHeader } from '#gdc';
import { textOf } from '../files/index.js';
import type { Row, Sheet } from '../files/index.js';
import { isRemark } from './column-choices.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';

/** Undefined for a sheet that is no MAF. Any number of comments may come before its header. */
export async function placeMaf(
  sheet: Sheet,
  named: string | undefined,
  { dictionary, options }: ReadingPlan,
): Promise<PlacedSheet | undefined> {
  if (!hasMutations(dictionary) || (named ?? MUTATION_TYPE) !== MUTATION_TYPE) return undefined;
  for await (const rows of sheet.rows()) {
    const header = rows.find((row) =>
      options.header_row ? row.number >= options.header_row : !isComment(row),
    );
    if (!header) continue;
    const headings = header.cells.map((cell) => textOf(cell).trim());
    if (!isMafHeader(headings)) break;
    return { sheet, header, headings, type: MUTATION_TYPE, isMaf: true, notes: [] };
  }
  return undefined;
}

export function isComment({ cells }: Row): boolean {
  return isRemark(textOf(cells[0]));
}
