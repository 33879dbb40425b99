import type { Dictionary } from '#dictionary';
import type { Descent } from './subject-queries.js';

/** How to reach the wanted types from a subject, leaving out every branch that leads to none. */
export function descentTo(
  { types }: Dictionary,
  totals: Record<string, number>,
  subject: string,
  wanted: string[],
): Descent {
  const present = Object.keys(types).filter((type) => totals[type]);
  const parentsOf = (type: string): string[] =>
    Object.values(types[type]?.links ?? {}).map(({ target }) => target);

  // A set visits what is added to it on the way.
  const reachable = new Set([subject]);
  for (const parent of reachable)
    for (const type of present) if (parentsOf(type).includes(parent)) reachable.add(type);
  const isBelow = (type: string): boolean => type !== subject && reachable.has(type);

  const children = new Set(wanted.filter(isBelow));
  for (const child of children)
    for (const parent of parentsOf(child).filter(isBelow)) children.add(parent);
  return {
    wanted: wanted.filter(isBelow),
    children: [...children],
    parents: [...new Set([...children].flatMap(parentsOf))],
  };
}
