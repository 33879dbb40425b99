import type { Readable } from 'node:stream';
import type { Finding } from '#contracts';
import { EXCEL_LIMITS, workbookStream } from '../workbook/index.js';
import type { WorkbookSheet } from '../workbook/index.js';
import { findingsSheet } from './finding-lines.js';
import { FindingQueue } from './finding-queue.js';
import { markedSheet } from './marked-sheet.js';
import type { Marking } from './marked-sheet.js';
import type { Pause } from './readable-rows.js';
import type { FindingSource, ReportedFile } from './report.js';
import { MOST_NOTES, NoteBudget } from './row-marker.js';
import { layoutOf, PROBLEMS_HEADING } from './sheet-layout.js';
import type { SheetLayout } from './sheet-layout.js';
import { shownSheets } from './shown-sheets.js';
import type { ShownSheet } from './shown-sheets.js';
import { summarySheet } from './summary-sheet.js';

/** Findings with no position wait in memory for their rows. Any more are only in the summary. */
const MOST_WAITING = 50_000;

const HOW_TO_USE = [
  `On the next sheets, errors are red and warnings amber. The column ${PROBLEMS_HEADING} explains each row, and can be filtered.`,
  `Correct the cells and upload this workbook as it is, with the same options as before. This sheet and ${PROBLEMS_HEADING} are not read.`,
];

/**
 * An xlsx of the user's own tables with the bad cells marked and explained, after a summary of
 * the causes. Where there is no table to show, a list of the findings takes their place.
 */
export function markedWorkbook(
  findings: FindingSource,
  file?: ReportedFile,
  pause?: Pause,
): Readable {
  return workbookStream(reportSheets(findings, file, pause));
}

async function* reportSheets(
  findings: FindingSource,
  file: ReportedFile | undefined,
  pause: Pause | undefined,
): AsyncGenerator<WorkbookSheet> {
  const queue = new FindingQueue(findings);
  const marking: Marking = { queue, notes: new NoteBudget(), remarks: new Set(), pause };
  try {
    const tables = file ? await tablesToMark(file, marking) : [];
    for (const [shown, layout] of tables) yield markedSheet(shown, layout, marking);
    await queue.passThrough(Infinity);
    if (tables.length === 0) yield findingsSheet(findings, queue.groups);
    if (marking.notes.isExceeded) {
      marking.remarks.add(
        `Only the first ${MOST_NOTES.toLocaleString('en')} marked cells have a note.`,
      );
    }
    const remarks = [...(tables.length > 0 ? HOW_TO_USE : []), ...marking.remarks];
    yield summarySheet(queue.groups.report(), file?.name, remarks);
  } finally {
    await queue.close();
  }
}

/** None, unless all can be shown: a part of the file would pass for the whole of it. */
async function tablesToMark(
  file: ReportedFile,
  { queue, remarks, pause }: Marking,
): Promise<[ShownSheet, SheetLayout][]> {
  if (file.withheld) {
    remarks.add('Only a submitter of the project gets the file itself, with its cells marked.');
    return [];
  }
  if (!file.opened) {
    remarks.add('Its cells cannot be marked, since it is no longer kept or cannot be opened.');
    return [];
  }
  const general: Finding[] = [];
  await queue.passThrough(-Infinity, (finding) => {
    if (general.length < MOST_WAITING) general.push(finding);
  });
  const tables: [ShownSheet, SheetLayout][] = [];
  for (const shown of shownSheets(file, general)) {
    const layout = await layoutOf(shown, pause);
    if (layout.columns.length > EXCEL_LIMITS.columns) {
      remarks.add(
        `Its cells cannot be marked, since "${shown.name}" has more columns than a sheet holds.`,
      );
      return [];
    }
    tables.push([shown, layout]);
  }
  return tables;
}
