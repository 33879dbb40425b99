import type { Match } from './compare-columns.js';
import { counted } from './draft.js';
import { makeKey } from './keys.js';
import { isFull, isNamedAfter, namesWhole } from './kinship.js';
import type { Column, Table } from './table.js';
import { namesIdentifier } from './vocabulary.js';

/** Fewer values than this may be shared, or unique, by chance. */
const ENOUGH_VALUES = 3;
const UNMISTAKABLE_LENGTH = 16;

/** Links each column to the likeliest of those that hold all of its values. */
export function chooseLinks(tables: Table[], matches: Match[], main: Table | undefined): void {
  const order = tables.toSorted(
    (a, b) => Number(b === main) - Number(a === main) || b.rows - a.rows,
  );
  const isUpward = ({ child, parent }: Match): boolean =>
    order.indexOf(parent.table) < order.indexOf(child.table);
  // Two keys that share their values would otherwise refer to each other.
  const credible = matches.filter(
    (match) => isCredible(match) && (!match.child.draft.key || isUpward(match)),
  );
  const merit = (match: Match): number =>
    4 * Number(namesWhole(match.child, match.parent.table)) +
    2 * Number(match.parent.table === main) +
    Number(!match.orphans);
  const best = new Map<Column, Match>();
  for (const match of credible.toSorted(
    (a, b) => merit(b) - merit(a) || b.parent.table.rows - a.parent.table.rows,
  ))
    if (!best.has(match.child)) best.set(match.child, match);

  for (const match of best.values()) {
    if (match.parent.parent === match.child) continue;
    match.child.parent = match.parent;
    if (match.orphans) reportOrphans(match);
    else link(match);
  }
  alignTypes([...best.keys()].filter(({ draft }) => draft.link));
}

function isCredible({ child, parent, parents, orphans }: Match): boolean {
  if (isNamedAfter(child, parent)) return parents > 0 || namesIdentifier(child.heading);
  return parents >= ENOUGH_VALUES || (!orphans && child.profile.shortest >= UNMISTAKABLE_LENGTH);
}

function reportOrphans({ child, parent, orphans }: Match): void {
  const { count, row } = orphans!;
  const cause = `${parent.path} lacks its value in ${counted(count, 'row')} of ${child.table.rows.toLocaleString('en')}`;
  child.explain(`No link, since ${cause}.`);
  const message = `It seems to refer to ${parent.table.name}, but was not linked, since ${cause}. Mend those rows, of which this is the first, and draft again.`;
  child.report('warning', 'orphans', message, row);
}

function link(match: Match): void {
  const { child, parent, rows, parents } = match;
  // A few rows with a parent each say little, and one_to_one would refuse a second row later on.
  const isOneToOne =
    rows === parents &&
    (!!child.draft.key || (rows >= ENOUGH_VALUES && rows * 2 > parent.table.rows));
  child.draft.link = { to: parent.path, relationship: isOneToOne ? 'one_to_one' : 'many_to_one' };
  const named = isNamedAfter(child, parent) ? ', and its heading says so' : '';
  child.explain(`A link: all of its values are in ${parent.path}${named}.`);
  if (isOneToOne && isFull(child) && !child.table.key) makeKey(child);
}

/** Both ends need one type. An integer is written in only one way, so as a string it still matches. */
function alignTypes(linked: Column[]): void {
  const differs = ({ draft, parent }: Column): boolean => draft.type !== parent!.draft.type;
  for (let child = linked.find(differs); child; child = linked.find(differs)) {
    const integer = child.draft.type === 'integer' ? child : child.parent!;
    if (integer.profile.missingCells > 0 && integer.draft.link) {
      integer.draft.link = undefined;
      integer.explain('The link was left out, since the types of its ends differ.');
      linked.splice(linked.indexOf(integer), 1);
    } else {
      integer.draft.type = 'string';
      integer.explain('A string, as the other end of a link is.');
    }
  }
}
