import type { Finding } from '#contracts';
import type { Row } from '#tables';
import { EXCEL_LIMITS } from '../workbook/index.js';
import type { WorkbookRow, WorkbookSheet } from '../workbook/index.js';
import type { FindingQueue } from './finding-queue.js';
import { addTo } from './multimap.js';
import { ReadableRows } from './readable-rows.js';
import type { Pause } from './readable-rows.js';
import { NOT_COPIED, RowMarker } from './row-marker.js';
import type { NoteBudget } from './row-marker.js';
import type { SheetLayout } from './sheet-layout.js';
import type { ShownSheet } from './shown-sheets.js';

/** What the sheets of one marked workbook share. */
export interface Marking {
  queue: FindingQueue;
  notes: NoteBudget;
  /** For the summary. */
  remarks: Set<string>;
  pause?: Pause;
}

const CUT_SHORT: Finding = {
  code: 'not_copied',
  severity: 'error',
  message:
    'The rows from here on could not be read, so this copy lacks them. Correct the original file instead.',
};

export function markedSheet(
  shown: ShownSheet,
  layout: SheetLayout,
  marking: Marking,
): WorkbookSheet {
  const shift = shown.sheet.format === 'json_lines' ? 1 : 0;
  if (shift) marking.remarks.add('A header was put above JSON Lines, so line 1 is in row 2.');
  if (layout.lastRow + shift > EXCEL_LIMITS.rows) {
    marking.remarks.add(
      `"${shown.name}" has more rows than a sheet holds, and goes on in the next.`,
    );
  }
  return {
    name: shown.name,
    columns: layout.columns,
    headerRow: layout.header && layout.header.number + shift,
    rows: markedRows(shown, layout, marking, shift),
    filter: true,
    continues: true,
  };
}

async function* markedRows(
  { sheet, table, lastPosition, findings, name }: ShownSheet,
  layout: SheetLayout,
  { queue, notes, remarks, pause }: Marking,
  shift: number,
): AsyncGenerator<WorkbookRow[]> {
  const marker = new RowMarker(layout, notes);
  const waiting = new Map<number, Finding[]>();
  for (const finding of findings) {
    const row = finding.row ?? (finding.column ? layout.header?.number : undefined);
    if (row !== undefined) addTo(waiting, row, finding);
  }
  const marked = (row: Row): WorkbookRow => {
    const cells = marker.mark(row, waiting.get(row.number));
    waiting.delete(row.number);
    return { number: row.number + shift, cells };
  };

  if (table) await queue.passThrough(table.offset);
  const readable = new ReadableRows(sheet, pause);
  for await (const rows of readable) {
    if (table) {
      const last = Math.min(table.offset + rows.at(-1)!.number, lastPosition);
      await queue.passThrough(last, (found) =>
        addTo(waiting, found.position! - table.offset, found),
      );
    }
    yield rows.map(marked);
  }
  if (!readable.isCutShort) return;
  remarks.add(`"${name}" could not be read to its end, so its copy here is incomplete.`);
  const number = layout.lastRow + 1;
  const reasons = [...waiting].flatMap(([row, found]) => (row >= number ? found : []));
  const said = [CUT_SHORT, ...reasons.map((reason) => ({ ...reason, column: undefined }))];
  yield [{ number: number + shift, cells: marker.mark({ number, cells: [NOT_COPIED] }, said) }];
}
