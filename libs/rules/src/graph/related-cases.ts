import type { CaseReference, Properties } from '#contracts';
import { CASE_TYPE, PROJECT_TYPE } from '#dictionary';
import type { Entry, Setting } from './entry.js';
import { parentsBy } from './graph-reader.js';
import type { RecordIndex } from './record-index.js';

export interface RelatedCases {
  cases: CaseReference[];
  /** For each entry, indexes into `cases`. */
  ofEntries: number[][];
}

/** The cases that each entry descends from, as the transaction would leave the graph. */
export async function relatedCases(
  entries: Entry[],
  stored: RecordIndex,
  { dictionary, reader }: Setting,
): Promise<RelatedCases> {
  const parents = new Map<string, string[]>();
  const caseNames = new Map<string, string | null>();
  const learn = (id: string, type: string, properties: Properties): void => {
    if (type === CASE_TYPE) caseNames.set(id, (properties.submitter_id as string) ?? null);
    const above: string[] = [];
    const { links = {} } = dictionary.types[type] ?? {};
    for (const name in type === CASE_TYPE || type === PROJECT_TYPE ? {} : links)
      if (properties[name]) for (const parent of parentsBy(properties, name)) above.push(parent);
    parents.set(id, above);
  };
  for (const { id, type, properties } of stored.byId.values()) learn(id, type, properties);
  for (const { id, draft, before, after } of entries)
    if (id && after) learn(id, before?.type ?? draft.type, after);

  const unknown = [...parents].filter(([, above]) => above.some((id) => !parents.has(id)));
  if (unknown.length > 0 && dictionary.types[CASE_TYPE]) {
    const known = new Set(parents.keys());
    for (const { child, parent, caseName } of await reader.ancestors(unknown.map(([id]) => id))) {
      if (caseName !== undefined && !caseNames.has(parent)) caseNames.set(parent, caseName);
      if (known.has(child)) continue;
      if (!parents.has(child)) parents.set(child, []);
      parents.get(child)!.push(parent);
    }
  }

  const numbers = new Map<string, number>();
  const numberOf = (id: string): number =>
    numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  const casesAbove = caseFinder(parents, caseNames);
  const ofEntries = entries.map(({ id }) => (id ? casesAbove(id).map(numberOf) : []));
  return {
    cases: [...numbers.keys()].map((id) => ({ id, submitter_id: caseNames.get(id)! })),
    ofEntries,
  };
}

/** Each record is worked out once, after its parents. A cycle of links ends the walk. */
function caseFinder(
  parents: Map<string, string[]>,
  cases: Map<string, unknown>,
): (id: string) => string[] {
  const found = new Map<string, string[]>();
  const from = (parent: string): string[] =>
    cases.has(parent) ? [parent] : (found.get(parent) ?? []);
  const entered = new Set<string>();
  return (start) => {
    const stack = [start];
    for (let id = stack.at(-1); id !== undefined; id = stack.at(-1)) {
      const above = parents.get(id) ?? [];
      if (!entered.has(id)) {
        entered.add(id);
        for (const parent of above) if (!entered.has(parent)) stack.push(parent);
        continue;
      }
      stack.pop();
      if (!found.has(id))
        found.set(id, above.length === 1 ? from(above[0]!) : [...new Set(above.flatMap(from))]);
    }
    return found.get(start)!;
  };
}
