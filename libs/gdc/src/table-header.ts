import { invalidInput } from '#contracts';
import type { InputFault } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { WireRow } from '#formats';
import { quote } from '#rules';
import { withoutAsterisk } from './layouts.js';
import type { TableFormat } from './table-cells.js';

const LINK_COLUMN = /^([^.]+)\.([^#]+)(?:#(\d+))?$/;
const MOST_COLUMNS = 20_000;
const LONGEST_HEADING = 210;
const MOST_FAULTS = 1000;

/** A column gives a property, or with `key` one key of a link's parent. */
export interface Column {
  name: string;
  key?: string;
  /** Columns with the same number name the same parent. */
  number?: string;
}

export function headingsOf({ cells }: WireRow): string[] {
  return cells.map((cell) => withoutAsterisk(cell.trim()));
}

export function columnOf(heading: string): Column {
  const [, name, key, number] = LINK_COLUMN.exec(heading) ?? [];
  return name ? { name, key, number } : { name: heading };
}

/** Refuses a table in which a cell has no one meaning. */
export function checkShape(
  header: WireRow,
  rows: WireRow[],
  format: TableFormat,
  dictionary: Dictionary,
): void {
  const headings = headingsOf(header);
  const faults: InputFault[] = [];
  const refuse = ({ line }: WireRow, index: number, message: string): void => {
    if (faults.length < MOST_FAULTS)
      faults.push({ at: `line ${line}, column ${index + 1}`, message });
  };
  if (headings.length > MOST_COLUMNS) {
    refuse(header, MOST_COLUMNS, `The limit is ${MOST_COLUMNS} columns.`);
  } else if (!headings.includes('type')) {
    const between = format === 'tsv' ? 'tabs' : 'commas';
    const found = `It has ${headings.length}, and starts with ${quote(headings[0])}.`;
    refuse(
      header,
      0,
      `The first row must name the columns, one of them "type" in lower case, with ${between} between them. ${found}`,
    );
  } else if (rows.length === 0) {
    const names = namesIn(dictionary);
    const stray = headings.findIndex(
      (heading) => !names.has(columnOf(heading).name) || !isKnownKey(columnOf(heading).key, names),
    );
    if (stray >= 0)
      refuse(
        header,
        stray,
        `The table is one line, and ${quote(headings[stray])} is no column. If its line ends were lost, send it with curl's --data-binary.`,
      );
  } else {
    const seen = new Set<string>();
    for (const [index, heading] of headings.entries()) {
      if (heading && seen.has(heading))
        refuse(header, index, `The column ${quote(heading)} is there twice.`);
      if (heading.length > LONGEST_HEADING)
        refuse(header, index, `The heading is longer than ${LONGEST_HEADING} characters.`);
      seen.add(heading);
    }
    for (const row of rows) {
      const stray = row.cells.findIndex((cell, index) => !headings[index] && cell.trim());
      if (stray >= 0)
        refuse(row, stray, 'This cell has no heading. Quote cells that hold the delimiter.');
    }
  }
  if (faults.length > 0) throw invalidInput('malformed_table', faults);
}

const knownNames = new WeakMap<Dictionary, Set<string>>();

function namesIn(dictionary: Dictionary): Set<string> {
  if (!knownNames.has(dictionary)) {
    const names = Object.values(dictionary.types).flatMap(({ properties, links }) =>
      Object.keys({ ...properties, ...links }),
    );
    knownNames.set(dictionary, new Set(['', 'type', 'id', 'project_id', ...names]));
  }
  return knownNames.get(dictionary)!;
}

function isKnownKey(key: string | undefined, names: Set<string>): boolean {
  return key === undefined || key === 'node_id' || names.has(key);
}
