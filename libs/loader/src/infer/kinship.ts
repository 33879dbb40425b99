import type { Column, Table } from './table.js';
import {
  isBareId,
  isSameName,
  namesIdentifier,
  namesPeople,
  namesPerson,
  namesRelative,
  namesRowNumber,
  namesTable,
  numbersTable,
} from './vocabulary.js';

/** What names and the forms of values say of keys and links, before any rows are compared. */

export function canIdentify({ draft, profile }: Column): boolean {
  return (
    (draft.type === 'string' || draft.type === 'integer') &&
    profile.filled > profile.missingCells &&
    !profile.hasArray
  );
}

export function isFull({ profile, table }: Column): boolean {
  return profile.filled - profile.missingCells === table.rows;
}

/** Such as `id` or `visit_id` in the table of visits. */
export function isOwnId({ heading, table }: Column): boolean {
  return (
    (isBareId(heading) && namesIdentifier(heading)) ||
    namesTable(heading, table.name) ||
    numbersTable(heading, table.name) ||
    (namesPeople(table.name) && namesPerson(heading))
  );
}

/** Its heading names another table, so it is a link rather than something to link to. */
export function isForeign(column: Column, tables: Table[]): boolean {
  return (
    !isOwnId(column) && tables.some((table) => table !== column.table && namesWhole(column, table))
  );
}

export function namesWhole({ heading }: Column, table: Table): boolean {
  return namesTable(heading, table.name) || (namesPerson(heading) && namesPeople(table.name));
}

/** Whether the heading of `child` says that it refers to `parent`. */
export function isNamedAfter(child: Column, parent: Column): boolean {
  if (child.table === parent.table)
    return (
      isOwnId(parent) &&
      namesRelative(child.heading) &&
      (namesIdentifier(child.heading) || isOwnId(child))
    );
  const { heading, table, draft } = parent;
  if (isSameName(child.heading, heading)) return !isBareId(heading) && !namesRowNumber(heading);
  const isNumbered = draft.type === 'string' && numbersTable(child.heading, table.name);
  return isOwnId(parent) && (namesWhole(child, table) || isNumbered);
}

/** From the likeliest key down. Undefined for a column that is unique only by chance, if at all. */
export function keyRank(column: Column, tables: Table[]): number | undefined {
  const { heading, index, profile } = column;
  if (isOwnId(column)) return 0;
  if (namesRowNumber(heading)) return 3;
  if (isForeign(column, tables)) return undefined;
  if (namesPerson(heading)) return 2;
  if (namesIdentifier(heading)) return 1;
  const isLabel = column.draft.type === 'string' && !profile.hasSpace;
  return index === 0 && (profile.isIdentifiers || isBareId(heading) || isLabel) ? 3 : undefined;
}
