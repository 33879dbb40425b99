import { headerAmong, REMARK_MARK, textOf } from '#tables';
import type { Row } from '#tables';
import type { WorkbookColumn } from '../workbook/index.js';
import { cellCopier, doubtsPoints } from './copied-cells.js';
import type { CellCopier } from './copied-cells.js';
import { ReadableRows } from './readable-rows.js';
import type { Pause } from './readable-rows.js';
import type { ShownSheet } from './shown-sheets.js';

export const PROBLEMS_HEADING = `${REMARK_MARK}problems`;

/** What has to be known of a sheet before its first row is written. */
export interface SheetLayout {
  header?: Row;
  columns: WorkbookColumn[];
  /** The index of the column of messages: that of an earlier report, or else one past all others. */
  problems: number;
  lastRow: number;
  copy: CellCopier;
}

const SAMPLE = { rows: 100, cells: 200_000 };
const WIDTH = { least: 9, most: 40, padding: 4, problems: 90 };

/** Reads the whole sheet, since any row may be wider than the header. */
export async function layoutOf(shown: ShownSheet, pause?: Pause): Promise<SheetLayout> {
  const { sheet, table } = shown;
  const sample: Row[] = [];
  let header: Row | undefined;
  let [width, lastRow, sampledCells] = [1, 0, 0];
  // Semicolons go with decimal commas.
  let pointsInDoubt = sheet.delimiter === ';';
  for await (const rows of new ReadableRows(sheet, pause)) {
    for (const row of rows) {
      width = Math.max(width, row.cells.length);
      lastRow = row.number;
      if (row.number === table?.headerRow) header = row;
      else pointsInDoubt ||= doubtsPoints(row.cells, shown);
      const hasRoom = sample.length < SAMPLE.rows && sampledCells < SAMPLE.cells;
      if (!hasRoom || row.number < (table?.headerRow ?? 0)) continue;
      sample.push(row);
      sampledCells += row.cells.length;
    }
  }
  header ??= headerAmong(sample, sheet);
  const earlier = header?.cells.findIndex((cell) => textOf(cell).trim() === PROBLEMS_HEADING) ?? -1;
  const problems = earlier < 0 ? width : earlier;
  const columns = sampledColumns(shown, sample, header, width);
  columns[problems] = { width: WIDTH.problems };
  return { header, columns, problems, lastRow, copy: cellCopier(shown, pointsInDoubt) };
}

/** A column of text is formatted as text, so that a correction such as 007 stays as it is typed. */
function sampledColumns(
  { kinds }: ShownSheet,
  sample: Row[],
  header: Row | undefined,
  count: number,
): WorkbookColumn[] {
  const table = sample.filter(({ number }) => number >= (header?.number ?? 0));
  return Array.from({ length: count }, (_, index) => {
    const cells = table.map((row) => row.cells[index] ?? '');
    const longest = Math.max(0, ...cells.map((cell) => textOf(cell).length));
    const isText = kinds[index]
      ? kinds[index] === 'text'
      : cells.every((cell) => typeof cell === 'string');
    return {
      width: Math.min(Math.max(longest + WIDTH.padding, WIDTH.least), WIDTH.most),
      format: isText ? 'text' : undefined,
    };
  });
}
