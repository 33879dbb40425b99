import { MUTATION_TYPE, hasMutations } from '#dictionary';
import { isMafHeader } from '#gdc';
import { textOf } from '../files/index.js';
import type { Row, Sheet } from '../files/index.js';
import { MOST_TITLE_ROWS } from '../spelling/index.js';
import { isRemark } from './column-choices.js';
import { titleNotes } from './odd-rows.js';
import type { PlacedSheet } from './place-sheet.js';
import type { ReadingPlan } from './reading-plan.js';

/** Undefined for a sheet that is no MAF. A title and any number of comments may come before its header. */
export async function placeMaf(
  sheet: Sheet,
  named: string | undefined,
  { dictionary, options }: ReadingPlan,
): Promise<PlacedSheet | undefined> {
  if (!hasMutations(dictionary) || (named ?? MUTATION_TYPE) !== MUTATION_TYPE) return undefined;
  const top: Row[] = [];
  for await (const rows of sheet.rows()) {
    for (const header of rows) {
      if (options.header_row ? header.number < options.header_row : isComment(header)) continue;
      const headings = header.cells.map((cell) => textOf(cell).trim());
      top.push(header);
      if (isMafHeader(headings)) {
        const notes = titleNotes(top, header);
        return { sheet, header, headings, type: MUTATION_TYPE, isMaf: true, notes };
      }
      if (options.header_row || top.length > MOST_TITLE_ROWS) return undefined;
    }
  }
  return undefined;
}

export function isComment({ cells }: Row): boolean {
  return isRemark(textOf(cells[0]));
}
