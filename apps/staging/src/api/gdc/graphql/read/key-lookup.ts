import { own, rulesOf, uniqueKeysOf } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { keyText } from '#rules';
import type { ReadableProject } from './scope.js';
import type { Match } from './selection.js';

/** The records of one type in one project. */
export interface Shelf {
  project: ReadableProject;
  type: string;
}

/** Only those that hold any record. */
export function shelvesOf(projects: ReadableProject[], types: string[]): Shelf[] {
  return projects.flatMap((project) =>
    types.filter((type) => own(project.totals, type)).map((type) => ({ project, type })),
  );
}

/** Whether the index of unique keys finds every record on the shelves that meets the match. */
export function isKeyLookup({ property }: Match, shelves: Shelf[]): boolean {
  if (property.kind !== 'String' || ['id', 'type', 'project_id'].includes(property.name))
    return false;
  return shelves.every(({ project, type }) => {
    const definition = own(project.dictionary.types, type);
    const stored = own(definition?.properties, property.name);
    if (!stored) return !property.name.endsWith('_datetime');
    return (
      rulesOf(stored).every((rule) => rule.type === 'string' && !rule.many) &&
      uniqueKeysOf(definition!).some((key) => key.length === 1 && key[0] === property.name)
    );
  });
}

export function keyTexts({ property, values }: Match, shelves: Shelf[]): string[] {
  const typesBy = new Map<Dictionary, Set<string>>();
  for (const { project, type } of shelves)
    typesBy.set(
      project.dictionary,
      (typesBy.get(project.dictionary) ?? new Set<string>()).add(type),
    );
  const texts = new Set<string>();
  for (const [dictionary, types] of typesBy)
    for (const type of types)
      for (const value of values) texts.add(keyText(dictionary, type, { [property.name]: value }));
  return [...texts];
}
