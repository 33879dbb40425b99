import { PROJECT_TYPE, own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { isRootType } from './live-record.js';

/** The types that a walk from one record may pass, rising to parents or falling to children. */
export interface Route {
  rise: string[];
  /** Where a walk that has risen may start to fall. */
  turn: string[];
  fall: string[];
}

const ancestors = new WeakMap<Dictionary, Map<string, Set<string>>>();

/**
 * Records are connected when one descends from the other. Those of types that cannot, such as an
 * aliquot and a demographic, are connected by sharing an ancestor where their two lines meet.
 */
export function routeBetween(dictionary: Dictionary, from: string, to: string): Route {
  const rise = typesOnWayUp(dictionary, from, to);
  const below = typesOnWayUp(dictionary, to, from);
  if (from === to || rise.length > 0 || below.length > 0)
    return { rise, turn: [], fall: typesOnWayDown(dictionary, from, to) };

  const turn = meetingTypes(dictionary, from, to);
  return {
    rise: [...new Set(turn.flatMap((type) => typesOnWayUp(dictionary, from, type)))],
    turn,
    fall: [...new Set(turn.flatMap((type) => typesOnWayDown(dictionary, type, to)))],
  };
}

/** Those above `from`, up to and including `to`. */
export function typesOnWayUp(dictionary: Dictionary, from: string, to: string): string[] {
  return [...ancestorsOf(dictionary, from)].filter(
    (type) => type === to || ancestorsOf(dictionary, type).has(to),
  );
}

function typesOnWayDown(dictionary: Dictionary, from: string, to: string): string[] {
  return [...new Set([to, ...ancestorsOf(dictionary, to)])].filter((type) =>
    ancestorsOf(dictionary, type).has(from),
  );
}

/** Not the project, nor a look-up type outside it: sharing one of those connects everything. */
function meetingTypes(dictionary: Dictionary, one: string, other: string): string[] {
  const [ofOne, ofOther] = [ancestorsOf(dictionary, one), ancestorsOf(dictionary, other)];
  const isShared = (type: string): boolean => ofOne.has(type) && ofOther.has(type);
  const parents = [one, other, ...ofOne, ...ofOther]
    .filter((type) => !isShared(type))
    .flatMap((type) => parentsOf(dictionary, type));
  return [...new Set(parents)].filter(
    (type) =>
      isShared(type) && !isRootType(type) && ancestorsOf(dictionary, type).has(PROJECT_TYPE),
  );
}

function ancestorsOf(dictionary: Dictionary, type: string): Set<string> {
  const known = ancestors.get(dictionary) ?? new Map<string, Set<string>>();
  if (!known.has(type)) {
    const found = new Set(parentsOf(dictionary, type));
    for (const each of found) for (const parent of parentsOf(dictionary, each)) found.add(parent);
    ancestors.set(dictionary, known.set(type, found));
  }
  return known.get(type)!;
}

function parentsOf({ types }: Dictionary, type: string): string[] {
  return Object.values(own(types, type)?.links ?? {}).map(({ target }) => target);
}
