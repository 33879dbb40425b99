import type { ReadOptions } from '#contracts';
import { detached } from '#formats';
import { quote } from '#rules';
import { Misread, surveySheet, textOf } from '#tables';
import type { Row } from '#tables';
import { dataRows, shownText } from './plan-table.js';
import type { Column, Table } from './plan-table.js';
import { placeOf } from './problems.js';
import type { Problems } from './problems.js';
import { MOST_YEARS_OF_AGE, dateReader, isMissing, readNumber } from './read-cells.js';
import { StrayDates, dateWithin } from './stray-dates.js';

/** What is kept of a row between reading and writing. */
export interface Entry {
  table: Table;
  row: number;
  caseId?: string;
  id?: string;
  parent?: string;
  /** Both by field. A number is null once it has been left out. */
  dates: Record<string, string>;
  numbers: Record<string, number | null>;
}

export async function readTable(
  table: Table,
  options: ReadOptions,
  problems: Problems,
): Promise<Entry[]> {
  const { sheet, header } = table;
  const columns = table.columns.filter(({ role }) => role !== 'ignored');
  const hasDates = columns.some(({ role }) => role === 'date');
  const evidence = hasDates ? await surveySheet(sheet, header.number, () => undefined) : [];
  const readers = columns.map((column) => ({
    column,
    readDate: dateReader(table, column, evidence[column.index], options, problems),
    strays: new StrayDates(),
  }));

  const entries: Entry[] = [];
  for await (const rows of dataRows(table)) {
    for (const row of rows) {
      const entry = entryOf(table, row);
      entries.push(entry);
      checkWidth(table, row, problems);
      for (const { column, readDate, strays } of readers) {
        const { index, role, field } = column;
        const cell = row.cells[index] ?? '';
        const text = textOf(cell).trim();
        if (text === '' || (field && isMissing(text, options))) continue;
        let value: string | number | Misread | undefined;
        if (typeof cell === 'object' && cell.kind === 'error')
          value = new Misread('bad_cell', cell.problem);
        else if (role === 'date') value = readDate(text, cell);
        else if (role === 'number') value = readNumber(text, field!);

        if (value instanceof Misread)
          problems.error(placeOf(sheet, row.number, column), `${quote(text)} ${value.problem}`);
        else if (typeof value === 'string') entry.dates[field!] = value;
        else if (typeof value === 'number') entry.numbers[field!] = value;
        else strays.look(text, row.number);
      }
    }
  }
  for (const { column, strays } of readers) {
    strays.report(table, column, problems);
    if (column.role !== 'kept' && dateWithin(column.name))
      problems.error(
        placeOf(sheet, header.number, column),
        'The heading holds a calendar date. Rename it with --column.',
      );
  }
  checkUnitOfAge(table, entries, problems);
  for (const { message } of sheet.notes) problems.warn(placeOf(sheet), message);
  return entries;
}

function entryOf(table: Table, { number, cells }: Row): Entry {
  const at = (column?: Column): string | undefined =>
    column && (detached(shownText(cells[column.index]).trim()) || undefined);
  const [caseId, id, parent] = [
    at(table.caseColumn),
    at(table.idColumn),
    table.linkColumns.map(at).find(Boolean),
  ];
  return { table, row: number, caseId, id, parent, dates: {}, numbers: {} };
}

function checkWidth({ sheet, columns }: Table, { number, cells }: Row, problems: Problems): void {
  const index = cells.findIndex((cell, at) => at >= columns.length && textOf(cell).trim());
  if (index < 0) return;
  const message =
    'This cell has no heading. If one before it holds the delimiter, put that in quotes.';
  problems.error(placeOf(sheet, number, { index, heading: '' }), message);
}

/** The dictionaries count this age in days. One in years would pass for an infant's, and not be capped. */
function checkUnitOfAge(table: Table, entries: Entry[], problems: Problems): void {
  const column = table.columns.find(({ field }) => field === 'age_at_diagnosis');
  const ages = column ? entries.flatMap(({ numbers }) => numbers.age_at_diagnosis ?? []) : [];
  if (ages.length === 0 || ages.some((age) => age > MOST_YEARS_OF_AGE)) return;
  const message =
    'These ages look like years, and age_at_diagnosis is in days. ' +
    `Use --column '${column!.heading}=age_at_index' for years, ` +
    '--ignore-column to leave them out, or --keep if they are days.';
  problems.error(placeOf(table.sheet, undefined, column), message);
}
