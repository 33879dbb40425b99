import { optionHint } from '#contracts';
import { counted } from './draft.js';
import type { Column, Occurrence, Table } from './table.js';

const OR_LITERAL = `If that is meant, use ${optionHint('literal')}.`;

/** The reader's own messages quote the cell. */
const PROBLEMS: Record<string, string> = {
  stray_cell: 'A cell lies past the last heading. If a cell holds the delimiter, put it in quotes.',
  totals_row: `The last row looks like totals, and not a record. Delete it. ${OR_LITERAL}`,
  units_row: `The row below the header looks like units, and not a record. Delete it. ${OR_LITERAL}`,
  spreadsheet_error: `A cell holds a spreadsheet's error. Mend it, or use ${optionHint('missing')}.`,
  rounded_identifier: `A cell looks like a long identifier that a spreadsheet has rounded. Enter it again as text. ${OR_LITERAL}`,
  date_as_value: `A date cell is in a column that is not all dates. Make its cells all dates or all text. ${OR_LITERAL}`,
  invalid_text: 'A cell holds a zero character or broken Unicode. Remove it.',
  invalid_type:
    'A value is a JSON object or a nested list, which no field takes. Give each part a column.',
};

/** Reports the cells that will not load under the types that were chosen. */
export function reportUnloadable(table: Table): void {
  for (const [code, found] of table.faults)
    table.report({ severity: 'error', code, message: describe(code, found), row: found.row });
  for (const column of table.columns) {
    for (const [code, found] of column.faults)
      if (!isTaken(code, column)) column.report('error', code, describe(code, found), found.row);
    if (column.profile.hasArray && column.profile.hasBadList)
      column.report('error', 'invalid_type', 'A list has an empty or repeated item. Remove it.');
  }
}

function isTaken(code: string, { draft: { type } }: Column): boolean {
  return type !== 'string' && (code === 'rounded_identifier' || code === 'date_as_value');
}

function describe(code: string, { count }: Occurrence): string {
  const problem = PROBLEMS[code] ?? 'A cell cannot be read.';
  return count > 1 ? `${problem} The like is true of ${counted(count, 'row')}.` : problem;
}
