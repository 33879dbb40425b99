import type { Finding } from '#contracts';
import { compareColumns } from './compare-columns.js';
import type { Match } from './compare-columns.js';
import { counted } from './draft.js';
import { canIdentify, isFull, isNamedAfter, isOwnId, keyRank } from './kinship.js';
import type { Column, Table } from './table.js';
import { namesPeople, namesPerson } from './vocabulary.js';

const MOST_CANDIDATES = 3;
/** Of its sampled values, for a column whose heading gives no hint to be compared in full. */
const LEAST_SHARE = 0.8;
const UNIQUE = 'every row has a value of its own';

/** Gives a local key to each table that has one. Returns the columns that may refer to unique ones. */
export async function findKeys(tables: Table[]): Promise<Match[]> {
  const columns = tables.flatMap((table) => table.columns.filter(canIdentify));
  const matches: Match[] = [];
  for (const table of tables) {
    for (const parent of candidatesOf(table, tables)) {
      const others = columns.filter((child) => child !== parent);
      const found = await compareColumns(
        parent,
        others,
        (child, share) =>
          // Small numbers lie among each other by chance, so for them only the heading counts.
          isNamedAfter(child, parent) ||
          (share >= LEAST_SHARE && parent.profile.isIdentifiers && child.profile.isIdentifiers),
      );
      matches.push(...found.matches);
      if (found.repeats === 0 && !table.key) makeKey(parent);
    }
    const intended = table.columns.find((column) => isOwnId(column) && canIdentify(column));
    if (intended && !table.key) {
      const flaw = isFull(intended)
        ? 'some of its values repeat'
        : `it has no value in ${counted(table.rows - intended.profile.filled + intended.profile.missingCells, 'row')}`;
      intended.report(
        'warning',
        'no_key',
        `It is named like a key, but ${flaw}. Nothing can link to it.`,
      );
    }
  }
  return matches;
}

function mayBeUnique(column: Column): boolean {
  return canIdentify(column) && isFull(column) && !column.profile.sample.hasRepeat;
}

function candidatesOf(table: Table, tables: Table[]): Column[] {
  return table.columns
    .filter(mayBeUnique)
    .flatMap((column) => {
      const rank = keyRank(column, tables);
      return rank === undefined ? [] : [{ column, rank }];
    })
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_CANDIDATES)
    .map(({ column }) => column);
}

export function makeKey(column: Column): void {
  column.table.key = column;
  column.draft.key = 'local';
  column.explain(`The key: ${UNIQUE}.`);
}

/** The table of people, or else the one that most others refer to. Its key becomes the global one. */
export async function chooseMain(
  tables: Table[],
  matches: Match[],
  findings: Finding[],
): Promise<Table | undefined> {
  const referrers = (table: Table): number => {
    const sound = matches.filter(({ parent, orphans }) => parent.table === table && !orphans);
    return new Set(sound.map(({ child }) => child.table)).size;
  };
  const holdsPeople = ({ name, key }: Table): number =>
    2 * Number(namesPeople(name)) + Number(!!key && namesPerson(key.heading));
  const ranked = tables.toSorted(
    (a, b) => holdsPeople(b) - holdsPeople(a) || referrers(b) - referrers(a) || b.rows - a.rows,
  );
  const main = ranked.find(({ key }) => key) ?? (await withAnyKey(ranked));
  if (!main?.key) {
    const { file, sheet } = ranked[0]!.source.sheet;
    const message =
      'A dataset needs a key for its main entity, and no table has a column of text or whole numbers in which every row has a value of its own. ' +
      'Add one that numbers the rows, or a table with one row for each person.';
    findings.push({ code: 'no_global_key', severity: 'error', message, file, sheet });
    return undefined;
  }
  main.key.draft.key = 'global';
  const why = holdsPeople(main)
    ? 'it is named after people'
    : referrers(main)
      ? 'most tables refer to it'
      : 'it is the longest table with a key';
  if (tables.length > 1) main.key.explain(`${main.name} is the main entity, since ${why}.`);
  return main;
}

/** A dataset must have one key, even if no column is named like one. */
async function withAnyKey(tables: Table[]): Promise<Table | undefined> {
  for (const table of tables) {
    const candidates = table.rows > 0 ? table.columns.filter(mayBeUnique) : table.columns;
    for (const column of candidates.slice(0, MOST_CANDIDATES)) {
      if ((await compareColumns(column, [], () => false)).repeats > 0) continue;
      makeKey(column);
      const message = `It was made the key only because ${UNIQUE}. Check that this will stay so.`;
      column.report('warning', 'assumed_key', message);
      return table;
    }
  }
  return undefined;
}
