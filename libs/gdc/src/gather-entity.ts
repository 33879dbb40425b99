import { LINK_SEPARATOR } from '#contracts';
import type { Properties } from '#contracts';
import type { Column } from './table-header.js';

/**
 * Gathers a row's values into an entity's properties and links, leaving out the undefined ones.
 * A parent's key that holds one of `betweenParents` may name several parents.
 */
export function gatherEntity(
  columns: (Column | undefined)[],
  values: unknown[],
  betweenParents: string[],
): Map<string, unknown> {
  const given = new Map<string, unknown>();
  const links = new Map<string, Map<string | undefined, Properties>>();
  for (let index = 0; index < columns.length; index++) {
    const value = values[index];
    if (value === undefined) continue;
    const { name, key, number } = columns[index]!;
    // JSON Lines give a link whole.
    if (!key || (typeof value === 'object' && (value === null || !number))) {
      given.set(name, given.get(name) ?? value);
      continue;
    }
    const parents = links.get(name) ?? links.set(name, new Map()).get(name)!;
    const parent = parents.get(number) ?? parents.set(number, {}).get(number)!;
    parent[key] = value;
    const separator =
      !number && typeof value === 'string' && betweenParents.find((each) => value.includes(each));
    if (separator) parent[LINK_SEPARATOR] = separator;
  }
  for (const [name, parents] of links) given.set(name, given.get(name) ?? [...parents.values()]);
  return given;
}
