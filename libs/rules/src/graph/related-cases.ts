import type { CaseReference, Properties } from '#contracts';
import { CASE_TYPE, isRootType } from '#dictionary';
import type { Dictionary } from '#dictionary';
import { LONGEST_KEY } from './draft.js';
import type { Entry, Setting } from './entry.js';
import type { Ancestor } from './graph-reader.js';
import type { RecordIndex } from './record-index.js';

// Many records below one that pools many cases would otherwise make a reply of their product.
const MOST_CHARACTERS_LISTED = 100_000_000;
const CHARACTERS_BESIDE_NAME = 64;

export interface RelatedCases {
  cases: CaseReference[];
  /** For each entry, indexes into `cases`. */
  ofEntries: number[][];
}

interface Node {
  parents: string[];
  /** Present for a case. */
  caseName?: string | null;
  caseNumber?: number;
  entered?: boolean;
  /** The numbers of the cases above it, once they are known. */
  above?: number[];
}

/** The way up from the stored records that a transaction names. All its other parents are its own. */
export async function readAncestors(
  stored: RecordIndex,
  { dictionary, reader }: Setting,
): Promise<Ancestor[]> {
  if (!dictionary.types[CASE_TYPE]) return [];
  const starts = [...stored.byId.values()].filter(({ type, properties }) =>
    nodeOf(dictionary, type, properties).parents.some((id) => !stored.byId.has(id)),
  );
  return starts.length > 0 ? reader.ancestors(starts.map(({ id }) => id)) : [];
}

/** The cases that each entry descends from, as the transaction would leave the graph. `ids` asks about other records. */
export function relatedCases(
  entries: Entry[],
  stored: RecordIndex,
  ancestors: Ancestor[],
  dictionary: Dictionary,
  ids: (string | undefined)[] = entries.map(({ id }) => id),
): RelatedCases {
  const nodes = new Map<string, Node>();
  const nodeAt = (id: string): Node => nodes.get(id) ?? nodes.set(id, { parents: [] }).get(id)!;
  for (const { child, parent, caseName } of ancestors) {
    nodeAt(child).parents.push(parent);
    nodeAt(parent).caseName = caseName;
  }
  for (const { id, type, properties } of stored.byId.values())
    nodes.set(id, nodeOf(dictionary, type, properties));
  for (const { id, draft, before, after } of entries)
    if (id && after) nodes.set(id, nodeOf(dictionary, before?.type ?? draft.type, after));

  const cases: CaseReference[] = [];
  let longest = 0;
  for (const { caseName } of nodes.values()) longest = Math.max(longest, caseName?.length ?? 0);
  const most = Math.ceil(
    MOST_CHARACTERS_LISTED / (nodes.size * (longest + CHARACTERS_BESIDE_NAME)),
  );
  const through = (id: string): number[] => {
    const node = nodeAt(id);
    if (node.caseName === undefined) return node.above ?? [];
    return [(node.caseNumber ??= cases.push({ id, submitter_id: node.caseName }) - 1)];
  };
  const throughAll = (parents: string[]): number[] => {
    if (parents.length === 1) return through(parents[0]!);
    const numbers = new Set<number>();
    for (const parent of parents)
      if (numbers.size < most) for (const number of through(parent)) numbers.add(number);
    return [...numbers].slice(0, most);
  };
  // Each record is worked out once, after its parents. A cycle of links ends the walk.
  const casesAbove = (start: Node): number[] => {
    const stack = [start];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.entered) {
        node.above ??= throughAll(node.parents);
        continue;
      }
      node.entered = true;
      stack.push(node);
      for (const parent of node.parents) if (!nodeAt(parent).entered) stack.push(nodeAt(parent));
    }
    return start.above!;
  };
  return { cases, ofEntries: ids.map((id) => (id ? casesAbove(nodeAt(id)) : [])) };
}

function nodeOf({ types }: Dictionary, type: string, properties: Properties): Node {
  const parents: string[] = [];
  if (type === CASE_TYPE) {
    const name = properties.submitter_id;
    return { parents, caseName: typeof name === 'string' ? name.slice(0, LONGEST_KEY) : null };
  }
  if (!isRootType(type)) {
    for (const link in types[type]?.links)
      for (const { id } of (properties[link] ?? []) as { id: string }[]) parents.push(id);
  }
  return { parents };
}
