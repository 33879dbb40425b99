import type { Properties, RecordReference } from '#contracts';
import type { Dictionary } from '#dictionary';
import { parentsBy } from './graph-reader.js';
import type { Edge } from './graph-reader.js';
import { keyTextsOf } from './unique-keys.js';

/** Without `before` it creates the record, and without `after` it deletes it. */
export interface RecordWrite extends RecordReference {
  /** Of the operation that causes it. */
  position: number;
  submission?: number;
  before?: Properties;
  after?: Properties;
}

export interface HeldKey {
  text: string;
  record: RecordReference;
}

export interface Difference<Item> {
  added: Item[];
  removed: Item[];
}

/** What the writes do to the index of keys and the index of links. */
export function indexChanges(
  dictionary: Dictionary,
  writes: RecordWrite[],
): { keys: Difference<HeldKey>; edges: Difference<Edge> } {
  const keys: Difference<HeldKey> = { added: [], removed: [] };
  const edges: Difference<Edge> = { added: [], removed: [] };
  for (const record of writes) {
    const { type, before, after } = record;
    compare(
      before ? keyTextsOf(dictionary, type, before) : [],
      after ? keyTextsOf(dictionary, type, after) : [],
      keys,
      (text) => ({ text, record }),
    );
    const { links = {} } = dictionary.types[type]!;
    for (const link in links) {
      if (!before?.[link] && !after?.[link]) continue;
      compare(parentsBy(before ?? {}, link), parentsBy(after ?? {}, link), edges, (id) => ({
        child: record,
        link,
        parent: { id, type: links[link]!.target },
      }));
    }
  }
  return { keys, edges };
}

function compare<Item>(
  before: string[],
  after: string[],
  into: Difference<Item>,
  toItem: (text: string) => Item,
): void {
  const gone = new Set(before);
  for (const text of after) if (!gone.delete(text)) into.added.push(toItem(text));
  for (const text of gone) into.removed.push(toItem(text));
}
