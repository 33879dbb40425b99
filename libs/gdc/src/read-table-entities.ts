import { LINK_SEPARATOR, invalidInput } from '#contracts';
import type { Dialect, DocumentMap, InputFault, Properties } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { readWireTable } from '#formats';
import type { WireRow } from '#formats';
import { withoutAsterisk } from './layouts.js';
import type { Layouts } from './layouts.js';
import type { Unplaced } from './read-json-entities.js';
import { TABLE_SYNTAX, cellReader } from './table-cells.js';
import type { CellReader, TableFormat } from './table-cells.js';

const LINK_COLUMN = /^([^.]+)\.([^#]+)(?:#(\d+))?$/;
const MOST_COLUMNS = 20_000;
const MOST_FAULTS = 1000;

/** A column gives a property, or with `key` one key of a link's parent. */
interface Column {
  name: string;
  key?: string;
  /** Columns with the same number name the same parent. */
  number?: string;
}

export interface TableEntities {
  operations: Unplaced[];
  map: Pick<DocumentMap, 'rows' | 'columns' | 'repeatedHeaders'>;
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
  const headings = headingsOf(header);
  checkShape(header.line, headings, body, format);
  const isHeader = (row: WireRow): boolean =>
    row.cells[headings.indexOf('type')]?.includes('type') === true &&
    headingsOf(row).join() === headings.join();
  const rows = body.filter((row) => !isHeader(row));

  const columns = headings.map(columnOf);
  const typeColumn = headings.indexOf('type');
  const readers = new Map<string, CellReader[]>();
  const operations = rows.map(({ cells, quoted }): Unplaced => {
    const type = cells[typeColumn]?.trim() ?? '';
    const known = own(dictionary.types, type) ? type : '';
    if (!readers.has(known)) readers.set(known, readersFor(known, columns, dialect, dictionary));
    const read = readers.get(known)!;
    const given = new Map<string, unknown>();
    const parents = new Map<string, Properties>();
    for (let index = 0; index < Math.min(cells.length, columns.length); index++) {
      const value =
        index === typeColumn ? undefined : read[index]!(cells[index]!, quoted?.has(index) ?? false);
      if (value === undefined) continue;
      const { name, key, number } = columns[index]!;
      if (!key || value === null) {
        if (!given.has(name)) given.set(name, value);
        continue;
      }
      const slot = `${name}#${number}`;
      if (!parents.has(slot)) {
        parents.set(slot, {});
        const others = given.get(name);
        given.set(name, [
          ...(Array.isArray(others) ? (others as unknown[]) : []),
          parents.get(slot),
        ]);
      }
      const parent = parents.get(slot)!;
      parent[key] = value;
      if (!number && typeof value === 'string' && value.includes(betweenParents))
        parent[LINK_SEPARATOR] = betweenParents;
    }
    return { op: 'put', layout: layouts.of(type, [...given.keys()]), values: [...given.values()] };
  });

  const firstColumns = new Map(
    columns.map(({ name }, index) => [name, index + 1] as const).reverse(),
  );
  const map = {
    rows: rows.map(({ line }) => line),
    columns: [...firstColumns],
    repeatedHeaders: body.filter(isHeader).map(({ line }) => line),
  };
  return { operations, map };
}

function headingsOf({ cells }: WireRow): string[] {
  return cells.map((cell) => withoutAsterisk(cell.trim()));
}

function columnOf(heading: string): Column {
  const [, name, key, number] = LINK_COLUMN.exec(heading) ?? [];
  return name && key !== '__proto__' ? { name, key, number } : { name: heading };
}

function readersFor(
  type: string,
  columns: Column[],
  dialect: Dialect,
  { types }: Dictionary,
): CellReader[] {
  const definition = own(types, type);
  return columns.map(({ name, key }) => {
    const holder = key ? own(types, own(definition?.links, name)?.target ?? '') : definition;
    return cellReader(own(holder?.properties, key ?? name), dialect);
  });
}

/** Refuses a table in which a cell has no one meaning. */
function checkShape(line: number, headings: string[], rows: WireRow[], format: string): void {
  const faults: InputFault[] = [];
  const refuse = (row: number, index: number, message: string): void => {
    if (faults.length < MOST_FAULTS)
      faults.push({ at: `line ${row}, column ${index + 1}`, message });
  };
  if (headings.length > MOST_COLUMNS)
    refuse(line, MOST_COLUMNS, `The limit is ${MOST_COLUMNS} columns.`);
  if (!headings.includes('type')) {
    const between = format === 'tsv' ? 'tabs' : 'commas';
    refuse(
      line,
      0,
      `The first row must name the columns, one of them "type", with ${between} between them.`,
    );
    throw invalidInput('malformed_table', faults);
  }
  const seen = new Set<string>();
  for (const [index, heading] of headings.entries()) {
    if (heading && seen.has(heading))
      refuse(line, index, `The column ${JSON.stringify(heading.slice(0, 100))} is there twice.`);
    seen.add(heading);
  }
  for (const row of rows) {
    const stray = row.cells.findIndex((cell, index) => !headings[index] && cell.trim());
    if (stray >= 0)
      refuse(row.line, stray, 'This cell has no heading. Quote cells that hold the delimiter.');
  }
  if (faults.length > 0) throw invalidInput('malformed_table', faults);
}
