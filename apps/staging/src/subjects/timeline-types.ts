import { CASE_TYPE, isRootType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { isTimelineField } from '#timelines';

/** The types that make up a timeline, and those on the way from them to a case, with their fields. */
export type TimelineTypes = Map<string, string[]>;

const known = new WeakMap<Dictionary, TimelineTypes>();

export function timelineTypes(dictionary: Dictionary): TimelineTypes {
  if (!known.has(dictionary)) known.set(dictionary, findTypes(dictionary));
  return known.get(dictionary)!;
}

function findTypes({ types }: Dictionary): TimelineTypes {
  const found: TimelineTypes = new Map();
  if (!types[CASE_TYPE]) return found;
  for (const [name, { properties }] of Object.entries(types)) {
    const fields = Object.keys(properties).filter(isTimelineField);
    if (fields.length > 0 && !isRootType(name)) found.set(name, fields);
  }
  // A map's loop also visits what is added during it.
  for (const name of found.keys()) {
    for (const { target } of name === CASE_TYPE ? [] : Object.values(types[name]!.links ?? {}))
      if (!found.has(target) && !isRootType(target)) found.set(target, []);
  }
  return found;
}
