import { DEFAULT_READ_LIMITS, Refusal, columnLetters, invalidInput } from '#contracts';
import { quote } from '#rules';
import {
  bufferSource,
  firstRows,
  headingKey,
  isCodeFence,
  isRoundedIdentifier,
  isSpreadsheetError,
  openSheets,
  textOf,
} from '#tables';
import type { Cell, Sheet } from '#tables';
import { IdCollector } from './subject-ids.js';
import type { SubjectIds } from './subject-ids.js';
import type { SubjectFileQuery } from './subject.dto.js';

/** The best first. */
const HEADINGS = [
  /^cases?submitterid$/,
  /^submitter(subject)?ids?$/,
  /^(subject|case|participant|patient|donor)s?(ids?)?$/,
  /^ids?$/,
];
const AS_TEXT = 'Format the column as text, and enter it again.';

/** Reads `["A", "B"]`, or the same under `ids`. */
export function subjectsOfJson(body: unknown): SubjectIds {
  const given = Array.isArray(body) ? body : (body as { ids?: unknown } | null)?.ids;
  if (!Array.isArray(given)) {
    const message = 'It must be a list of submitter ids, as in {"ids": ["A-1", "A-2"]}.';
    throw invalidInput('invalid_request', [{ at: 'ids', message }]);
  }
  const collector = new IdCollector();
  given.forEach((id, index) => collector.add(id, () => `ids[${index}]`));
  return collector.finish();
}

/** Reads one id a line, or a table's column of ids. */
export async function subjectsOfFile(
  bytes: Buffer,
  { column, encoding }: SubjectFileQuery,
  maxArchiveExpansion: number,
): Promise<SubjectIds> {
  const limits = { ...DEFAULT_READ_LIMITS, maxArchiveExpansion };
  const opened = await openSheets(bufferSource('', bytes), { encoding }, limits);
  try {
    const [sheet, other] = opened.sheets.filter(({ hidden }) => !hidden);
    if (other) throw refusal('The file has several tables. Send only the one with the ids.');
    const read = sheet && (await readSheet(sheet, column));
    if (!read?.ids.length) throw refusal('The file has no ids.');
    const notes = [...opened.notes, ...sheet!.notes].map(({ message }) => message);
    return { ids: read.ids, warnings: [...notes, ...read.warnings] };
  } finally {
    await opened.close();
  }
}

async function readSheet(sheet: Sheet, column: string | undefined): Promise<SubjectIds> {
  const header = await findColumn(sheet, column);
  const index = header?.index ?? 0;
  const collector = new IdCollector();
  const warnings: string[] = [];
  for await (const rows of sheet.rows()) {
    for (const { number, cells } of rows) {
      if ((header && number <= header.row) || isCodeFence({ number, cells })) continue;
      if (!header && cells.some((cell, at) => at > 0 && textOf(cell).trim())) {
        const message = `Row ${number} has several cells, and no column is headed submitter_id. Give one id a line, or name the heading with the option column.`;
        throw refusal(message);
      }
      const cell = cells[index] ?? '';
      const id = (
        (typeof cell === 'object' && cell.kind === 'number' && cell.shown) ||
        textOf(cell)
      ).trim();
      if (id === '' || id === header?.text) continue;
      if (!header && number === 1 && !/\d/.test(id))
        warnings.push(
          `${quote(id)} in row 1 was taken for an id. If it is a heading, name it with the option column.`,
        );
      const at = (): string => `row ${number}, column ${columnLetters(index + 1)}`;
      collector.add(id, at, damageTo(cell, id));
    }
  }
  return collector.finish(warnings);
}

async function findColumn(
  sheet: Sheet,
  column: string | undefined,
): Promise<{ row: number; index: number; text: string } | undefined> {
  const rows = await firstRows(sheet);
  const tests = column
    ? [(key: string) => key === headingKey(column)]
    : HEADINGS.map((heading) => (key: string) => heading.test(key));
  for (const test of tests) {
    for (const { number, cells } of rows) {
      const index = cells.findIndex((cell) => test(headingKey(textOf(cell))));
      if (index >= 0) return { row: number, index, text: textOf(cells[index]).trim() };
    }
  }
  if (column) throw refusal(`No column is headed ${quote(column)}.`);
  return undefined;
}

function damageTo(cell: Cell, id: string): string | undefined {
  const kind = typeof cell === 'object' ? cell.kind : 'text';
  if (/^(grand )?totals?:?$/i.test(id)) return 'This looks like a row of totals. Delete it.';
  if (kind === 'json') return 'An id must be text.';
  if (kind === 'date') return `${id} is a date that a spreadsheet made of an id. ${AS_TEXT}`;
  if (kind === 'error' || isSpreadsheetError(id)) return `${id} is a spreadsheet's error.`;
  if (isRoundedIdentifier(id) || (kind === 'number' && /\d{16}/.test(id)))
    return `${id} is an id that a spreadsheet has rounded. ${AS_TEXT}`;
  return undefined;
}

function refusal(message: string): Refusal {
  return new Refusal('invalid', 'invalid_subjects', message);
}
