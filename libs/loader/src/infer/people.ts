import { fingerprint } from './fingerprints.js';
import { canIdentify, isFull } from './kinship.js';
import type { SourceRow } from './source-table.js';
import type { Column, Table } from './table.js';
import { namesGroup, namesIdentifier, namesPeople, namesPerson } from './vocabulary.js';

/** Rows past these count for nobody, which can only make a value seem rarer. */
const MOST_PARENTS = 500_000;

/** Tells whose each row of a table is. */
export interface Owners {
  /** The column that says so. Without one, each row stands for itself. */
  column?: Column;
  /** The same for the rows of one person, and undefined where that is not known. */
  of(row: SourceRow): number | undefined;
}

/** `passed` are the tables from which links led here. */
export async function ownersOf(table: Table, passed: Table[] = []): Promise<Owners> {
  const column =
    personColumn(table) ?? linkTowardsPeople(table, passed) ?? repeatedIdentifier(table);
  if (!column) return { of: ({ number }) => number };
  const own = (row: SourceRow): number | undefined => {
    const text = column.textIn(row);
    return text && !column.profile.missingWords.has(text)
      ? fingerprint(text.toLowerCase())
      : undefined;
  };
  const { parent } = column;
  if (!parent || parent.table === table || passed.includes(parent.table))
    return { column, of: own };
  const above = await ownersOf(parent.table, [...passed, table]);
  if (!above.column || above.column === parent) return { column, of: own };

  const people = new Map<number | undefined, number | undefined>();
  await parent.table.source.read((row) => {
    if (people.size < MOST_PARENTS)
      people.set(fingerprint(parent.textIn(row).toLowerCase()), above.of(row));
  });
  return { column: above.column, of: (row) => people.get(own(row)) };
}

function personColumn({ name, columns, key }: Table): Column | undefined {
  const named = columns.filter((column) => canIdentify(column) && namesPerson(column.heading));
  // Among people, a column such as `case` or `donor` with two values is a flag.
  const repeats = (column: Column): boolean =>
    isFull(column) && column.profile.sample.hasRepeat && column.profile.sample.distinct > 2;
  if (namesPeople(name)) return named.find(repeats) ?? key ?? named[0];
  const linked = columns.filter(({ parent }) => parent && namesPeople(parent.table.name));
  return (
    linked.find((each) => named.includes(each)) ??
    linked[0] ??
    named.find((each) => each !== key) ??
    named[0]
  );
}

/** A link that leads on to people, or to the main entity. */
function linkTowardsPeople(table: Table, passed: Table[]): Column | undefined {
  const seen = new Set([...passed, table]);
  const leadsOn = ({ parent }: Column): boolean => {
    if (!parent || seen.has(parent.table)) return false;
    const above = parent.table;
    seen.add(above);
    return (
      !!personColumn(above) ||
      above.key?.draft.key === 'global' ||
      !!repeatedIdentifier(above) ||
      above.columns.some(leadsOn)
    );
  };
  return table.columns.find(leadsOn);
}

/** It may stand for people under a heading that does not say so. */
function repeatedIdentifier({ columns, key }: Table): Column | undefined {
  // A sample can miss one person's many rows, so a column in which it saw no repeat still counts.
  const repeats = ({ profile }: Column): number => Number(profile.sample.hasRepeat);
  return columns
    .filter(
      (each) => each !== key && canIdentify(each) && !each.parent && !namesGroup(each.heading),
    )
    .filter(({ heading, profile }) => namesIdentifier(heading) || profile.isIdentifiers)
    .sort(
      (a, b) => repeats(b) - repeats(a) || b.profile.sample.distinct - a.profile.sample.distinct,
    )[0];
}
