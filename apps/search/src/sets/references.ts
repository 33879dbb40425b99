import { Refusal } from '#contracts';
import { mapConditions } from '#filters';
import type { Condition, Filter, Scalar } from '#filters';

const PREFIX = 'set_id:';
const TAKE_SETS = ['=', '!=', 'in', 'exclude', 'excludeifany'];
const IGNORE_VALUES = ['is', 'not'];

function referenceIn(value: Scalar): string | undefined {
  return typeof value === 'string' && value.startsWith(PREFIX)
    ? value.slice(PREFIX.length)
    : undefined;
}

/** A star in an id is no wildcard. */
export function exactly(id: string): string {
  return id.replaceAll('*', '\\*');
}

function namedBy({ op, field, values }: Condition): string[] {
  const ids = IGNORE_VALUES.includes(op) ? [] : values.flatMap((each) => referenceIn(each) ?? []);
  if (ids.length === 0 || TAKE_SETS.includes(op)) return ids;
  const message = `${field}: a set cannot be the bound of "${op}". Use "in" or "exclude".`;
  throw new Refusal('invalid', 'invalid_filter', message);
}

/** The ids that a filter names, each once. */
export function referencesOf(filter: Filter | undefined): string[] {
  const ids = new Set<string>();
  mapConditions(filter, (condition) => {
    for (const id of namedBy(condition)) ids.add(id);
    return condition;
  });
  return [...ids];
}

/** `members` holds every id that the filter names. */
export function withMembers(
  filter: Filter | undefined,
  members: ReadonlyMap<string, string[]>,
  limit: number,
): Filter | undefined {
  let room = limit;
  return mapConditions(filter, (condition) => {
    const ids = namedBy(condition);
    if (ids.length === 0) return condition;
    const values = new Set(condition.values.filter((each) => referenceIn(each) === undefined));
    for (const id of new Set(ids))
      for (const member of members.get(id)!) values.add(exactly(member));
    if ((room -= values.size) < 0) {
      const message = `The filter's sets hold more than the limit of ${limit} values.`;
      throw new Refusal('invalid', 'invalid_filter', message);
    }
    return { ...condition, values: [...values] };
  });
}

/** Whether following `uses` from these ids leads to `target`. */
export function leadsTo(
  ids: string[],
  target: string,
  uses: ReadonlyMap<string, string[]>,
): boolean {
  const reached = new Set(ids);
  for (const id of reached) for (const next of uses.get(id) ?? []) reached.add(next);
  return reached.has(target);
}
