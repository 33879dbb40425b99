import { firstRows, headerAmong, headingKey, isCodeFence, repeatsHeader, textOf } from '#tables';
import type { Cell, Row, Sheet } from '#tables';
import type { Choices } from './choices.js';
import {
  CASE_HEADINGS,
  DIAGNOSIS,
  dayFieldOf,
  isDateHeading,
  isKnownHeading,
  timelineFieldOf,
} from './headings.js';
import { placeOf } from './problems.js';
import type { Problems } from './problems.js';

export interface Column {
  index: number;
  heading: string;
  /** Its heading in the output. */
  name: string;
  /** A `number` is a day, an age or a year. Only `kept` columns may hold dates. */
  role: 'date' | 'number' | 'plain' | 'kept' | 'ignored';
  /** For dates and numbers. */
  field?: string;
  /** The earliest of a case's dates in such columns is its day 0. */
  isIndex?: boolean;
}

export interface Table {
  sheet: Sheet;
  header: Row;
  columns: Column[];
  holdsDiagnoses: boolean;
  /** Where a row names its case, itself, and the records that may lead to its case. */
  caseColumn?: Column;
  idColumn?: Column;
  linkColumns: Column[];
}

/** Undefined for a sheet with nothing in it. */
export async function planTable(
  sheet: Sheet,
  headerRow: number | undefined,
  choices: Choices,
  problems: Problems,
): Promise<Table | undefined> {
  const rows = await firstRows(sheet, headerRow);
  const isKnown = (heading: string): boolean => isKnownHeading(heading) || choices.names(heading);
  const header =
    headerAmong(rows, sheet, isKnown, headerRow) ?? headerAmong(rows, sheet, undefined, headerRow);
  if (!header) return undefined;
  if (header !== rows[0])
    problems.warn(
      placeOf(sheet),
      `Row ${header.number} was taken for the header, and what is above it was left out.`,
    );

  const columns = header.cells.map((cell, index) => columnOf(textOf(cell).trim(), index, choices));
  const taken = new Map<string, Column>();
  for (const column of columns.filter(({ field }) => field)) {
    const other = taken.get(column.field!);
    const message = `It gives ${column.field}, as "${other?.heading}" does. Leave one out with --ignore-column, or use --date 'Heading=days_to_…'.`;
    if (other) problems.error(placeOf(sheet, header.number, column), message);
    taken.set(column.field!, column);
  }

  const named = (pattern: RegExp): Column[] =>
    columns.filter(({ name }) => pattern.test(headingKey(name)));
  const typeCell = rows[rows.indexOf(header) + 1]?.cells[named(/^type$/)[0]?.index ?? -1];
  const type = headingKey(textOf(typeCell) || sheet.name);
  const [idColumn] = named(/^submitterid$/);
  const links = named(/.submitterid(#\d+)?$/);
  const linkColumns = links.filter(({ name }) => !/^(project|program)/i.test(name));
  const chosen = columns.filter(({ heading }) => choices.of('case', heading) !== undefined);
  const [caseColumn] = [
    ...chosen,
    ...(/^cases?$/.test(type) && idColumn ? [idColumn] : []),
    ...CASE_HEADINGS.flatMap(named),
    ...(linkColumns.length === 0 ? [idColumn ?? named(/^id$/)[0]] : []),
  ];
  const holdsDiagnoses = /^diagnos[ie]s$/.test(type) || named(/^primarydiagnosis$/).length > 0;
  return { sheet, header, columns, holdsDiagnoses, caseColumn, idColumn, linkColumns };
}

function columnOf(heading: string, index: number, choices: Choices): Column {
  const [ignored, kept, date, asIndex, name = heading] = (
    ['ignore-column', 'keep', 'date', 'index', 'column'] as const
  ).map((flag) => choices.of(flag, heading));
  if (ignored !== undefined) return { index, heading, name, role: 'ignored' };
  if (kept !== undefined) return { index, heading, name, role: 'kept' };
  const isDate = isDateHeading(name) && !name.startsWith('days_to_');
  const day = date ?? asIndex ?? (isDate ? dayFieldOf(name) : undefined);
  if (day) {
    const isIndex = choices.has('index') ? asIndex !== undefined : day === DIAGNOSIS;
    return { index, heading, name: day, role: 'date', field: day, isIndex };
  }
  const field = timelineFieldOf(name);
  return { index, heading, name, role: field ? 'number' : 'plain', field };
}

/** The rows below the header that hold data, in batches. */
export async function* dataRows({ sheet, header, columns }: Table): AsyncGenerator<Row[]> {
  const headings = columns.map(({ heading }) => heading);
  const isData = (row: Row): boolean =>
    row.number > header.number &&
    row.cells.some((cell) => textOf(cell).trim()) &&
    !repeatsHeader(row, headings) &&
    !isCodeFence(row);
  for await (const rows of sheet.rows()) yield rows.filter(isData);
}

export function shownText(cell: Cell | undefined): string {
  return (typeof cell === 'object' && cell.kind === 'number' && cell.shown) || textOf(cell);
}
