import type { Dialect, DocumentMap } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { readWireTable } from '#formats';
import type { WireRow } from '#formats';
import { canNameParent } from '#rules';
import { gatherEntity } from './gather-entity.js';
import type { Layouts } from './layouts.js';
import type { Unplaced } from './read-json-entities.js';
import { TABLE_SYNTAX, cellReader } from './table-cells.js';
import type { CellReader, TableFormat } from './table-cells.js';
import { checkShape, columnOf, headingsOf } from './table-header.js';
import type { Column } from './table-header.js';

/** A column as the rows of one type read it. */
type TypedColumn = Column & { read: CellReader };

export interface TableEntities {
  operations: Unplaced[];
  map: Omit<DocumentMap, 'name' | 'operations'>;
}

export function readTableEntities(
  text: string,
  format: TableFormat,
  dialect: Dialect,
  dictionary: Dictionary,
  layouts: Layouts,
): TableEntities {
  const { delimiter, betweenParents } = TABLE_SYNTAX[format];
  const [header, ...body] = readWireTable(text, delimiter);
  if (!header) return { operations: [], map: {} };
  checkShape(header, body, format, dictionary);
  const headings = headingsOf(header);
  const typeColumn = headings.indexOf('type');
  const isHeader = (row: WireRow): boolean =>
    row.cells[typeColumn]?.includes('type') === true &&
    headingsOf(row).every((heading, index) => heading === (headings[index] ?? ''));
  const rows = body.filter((row) => !isHeader(row));

  const columnsOfType = new Map<string, TypedColumn[]>();
  const operations = rows.map((row): Unplaced => {
    const type = row.cells[typeColumn]?.trim() ?? '';
    const known = own(dictionary.types, type) ? type : '';
    const columns = columnsOfType.get(known) ?? columnsOfType.set(known, []).get(known)!;
    const columnAt = (index: number): TypedColumn | undefined =>
      index === typeColumn || !headings[index]
        ? undefined
        : (columns[index] ??= typedColumn(headings[index], known, dialect, dictionary));
    const given = readRow(row, columnAt, betweenParents);
    return { op: 'put', layout: layouts.of(type, [...given.keys()]), values: [...given.values()] };
  });

  const holdsRow = (cell: string): boolean =>
    /[\r\n]/.test(cell) && cell.split(delimiter, headings.length).length === headings.length;
  const numbered = headings.flatMap((heading, index) =>
    [heading, columnOf(heading).name].map((name) => [name, index + 1] as const),
  );
  const map = {
    rows: rows.map(({ line }) => line),
    columns: [...new Map(numbered.reverse())],
    repeatedHeaders: body.filter(isHeader).map(({ line }) => line),
    rowsInCells: rows
      .filter(({ cells, quoted }) => quoted && cells.some(holdsRow))
      .map(({ line }) => line),
    mayBeEmpty: true,
  };
  return { operations, map };
}

function typedColumn(
  heading: string,
  type: string,
  dialect: Dialect,
  { types }: Dictionary,
): TypedColumn {
  const column = columnOf(heading);
  const definition = own(types, type);
  const target = own(types, own(definition?.links, column.name)?.target ?? '');
  if (column.key && target && canNameParent(column.key, target))
    return { ...column, read: cellReader(own(target.properties, column.key), dialect) };
  // Any other heading with a dot is an unknown property, so no parent is lost unnoticed.
  return { name: heading, read: cellReader(own(definition?.properties, heading), dialect) };
}

function readRow(
  { cells, quoted }: WireRow,
  columnAt: (index: number) => TypedColumn | undefined,
  betweenParents: string,
): Map<string, unknown> {
  const columns = cells.map((cell, index) => (cell ? columnAt(index) : undefined));
  const values = columns.map((column, index) =>
    column?.read(cells[index]!, quoted?.has(index) ?? false),
  );
  return gatherEntity(columns, values, [betweenParents]);
}
