import { DEFAULT_READ_LIMITS } from '#contracts';
import type { ReadOptions } from '#contracts';
import { REMARK_MARK, openPath } from '#tables';
import type { ClosableFile, Sheet } from '#tables';
import { Failure, misuse } from '../failures.js';
import { inputAt } from '../files/input.js';
import type { Input } from '../files/input.js';
import type { Session } from '../session.js';
import { Choices } from './choices.js';
import type { ColumnFlags } from './choices.js';
import { capCase, countDays, groupByCase } from './count-days.js';
import { destinationsOf } from './destinations.js';
import type { OutputFlags } from './destinations.js';
import { planTable } from './plan-table.js';
import type { Table } from './plan-table.js';
import { Problems, placeOf } from './problems.js';
import { readTable } from './read-table.js';
import type { Entry } from './read-table.js';
import { summaryLines, tableSummary } from './summary.js';
import type { Summary } from './summary.js';
import { outputColumns, tableText } from './write-table.js';

export type ObfuscateFlags = ColumnFlags & OutputFlags;

/** Reads every table through before it writes any, since a case's rows can be anywhere. */
export async function obfuscate(
  session: Session,
  files: string[],
  flags: ObfuscateFlags,
  options: ReadOptions,
): Promise<void> {
  if (!flags.output) session.out.reserveStdout();
  const choices = new Choices(flags, options);
  const problems = new Problems();
  const inputs: Input[] = [];
  const opened: ClosableFile[] = [];
  try {
    for (const file of files) {
      inputs.push(await inputAt(session, file));
      opened.push(await openPath(inputs.at(-1)!.path, options, DEFAULT_READ_LIMITS));
      for (const { message } of opened.at(-1)!.notes) problems.warn(file, message);
    }
    const sheets = opened.flatMap((file) => file.sheets);
    const tables = await planTables(sheets, options, choices, problems);
    const entries: Entry[][] = [];
    for (const table of tables) entries.push(await readTable(table, options, problems));
    problems.stopOnError();

    const cases = groupByCase(entries.flat(), problems);
    for (const [id, rows] of cases) countDays(id, rows, problems);
    problems.stopOnError();
    const capped = [...cases].flatMap(([id, rows]) => capCase(id, rows));

    const summary: Summary = {
      tables: [],
      cases: cases.size,
      capped,
      warnings: [...problems.warnings],
    };
    const destinations = await destinationsOf(
      session,
      tables.map(({ sheet }) => sheet),
      inputs,
      flags,
    );
    for (const [at, table] of tables.entries()) {
      const { format, target } = destinations[at]!;
      const columns = outputColumns(table, entries[at]!);
      const text = tableText(table, entries[at]!, columns, format);
      await (target ? target.write(text) : session.out.data(text));
      summary.tables.push(tableSummary(table, columns, entries[at]!.length, target?.path));
    }
    session.out.result(summary, summaryLines(summary));
  } finally {
    for (const file of opened) await file.close();
  }
}

async function planTables(
  sheets: Sheet[],
  { sheet: only, header_row: headerRow }: ReadOptions,
  choices: Choices,
  problems: Problems,
): Promise<Table[]> {
  const chosen = sheets.filter((sheet) => {
    if (only)
      return [sheet.name, sheet.file].some((name) => name.toLowerCase() === only.toLowerCase());
    if (!sheet.hidden && !sheet.name.startsWith(REMARK_MARK)) return true;
    problems.warn(placeOf(sheet), 'It is hidden, or holds remarks, and was left out.');
    return false;
  });
  if (only && chosen.length === 0) throw misuse(`There is no sheet "${only}".`);
  const tables: Table[] = [];
  for (const sheet of chosen) {
    const table = await planTable(sheet, headerRow, choices, problems);
    if (table) tables.push(table);
  }
  if (tables.length === 0) throw new Failure('data', 'empty_file', 'There is no table to read.');
  choices.checkAllUsed();

  const columns = tables.flatMap((table) => table.columns);
  const dated = tables.find((table) => table.columns.some(({ role }) => role === 'date'));
  if (dated && !columns.some(({ isIndex }) => isIndex)) {
    const message =
      'No table has a date of diagnosis to count days from. Give that table too, or name the column with --index.';
    problems.error(placeOf(dated.sheet), message);
  }
  for (const { sheet, columns: own, caseColumn, linkColumns } of tables) {
    if (own.some(({ field }) => field) && !caseColumn && linkColumns.length === 0)
      problems.error(placeOf(sheet), 'No column says which case a row is of. Name it with --case.');
  }
  problems.stopOnError();
  return tables;
}
