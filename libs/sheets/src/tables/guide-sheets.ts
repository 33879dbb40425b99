import { rulesOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { EXCEL_LIMITS, clipped } from '../workbook/index.js';
import type { WorkbookCell, WorkbookSheet } from '../workbook/index.js';
import { allowedValues, codesOf } from './choice-lists.js';
import { CODES_SHEET } from './describe-values.js';
import type { TemplateTable } from './template-sheet.js';

const GUIDE_COLUMNS = {
  Type: 20,
  Column: 30,
  Title: 30,
  Required: 10,
  Rule: 60,
  Units: 12,
  Description: 70,
};
const CODES_COLUMNS = { List: 36, Code: 30, Meaning: 60, Parent: 16 };

export function guideSheet(tables: TemplateTable[]): WorkbookSheet {
  const wrapped = (text = ''): WorkbookCell => ({
    value: clipped(text, EXCEL_LIMITS.cellCharacters),
    look: 'wrap',
  });
  const rows = tables.map(({ type, columns }) =>
    columns.map(({ heading, required, rule, property: { title, units, description } }) =>
      [type, heading, title, required ? 'yes' : '', rule, units, description].map(wrapped),
    ),
  );
  return remarkSheet('#guide', GUIDE_COLUMNS, rows);
}

/** A code list goes by its name, and the values of one property by its type and column. */
export function codesSheets(tables: TemplateTable[], dictionary: Dictionary): WorkbookSheet[] {
  const lists = new Set<string>();
  const rows: WorkbookCell[][][] = [];
  for (const { type, columns } of tables) {
    for (const { heading, property } of columns) {
      const { list } = property;
      if (list && !lists.has(list)) {
        lists.add(list);
        rows.push(
          codesOf(list, dictionary).map(({ value, meaning, parent }) => [
            list,
            value,
            meaning,
            parent,
          ]),
        );
      } else if (rulesOf(property).some(({ values }) => values)) {
        rows.push(allowedValues(property).map((value) => [`${type}.${heading}`, value]));
      }
    }
  }
  return rows.length > 0 ? [remarkSheet(CODES_SHEET, CODES_COLUMNS, rows)] : [];
}

function remarkSheet(
  name: string,
  widths: Record<string, number>,
  rows: WorkbookCell[][][],
): WorkbookSheet {
  const columns = Object.values(widths).map((width) => ({ width }));
  return { name, header: Object.keys(widths), columns, rows, filter: true, continues: true };
}
