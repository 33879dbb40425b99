import type { Properties } from '#contracts';
import type { RecordType } from '#dictionary';
import { error } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { parentsBy } from './graph-reader.js';
import type { RecordWrite } from './index-changes.js';
import { MOST_LINKS_FOLLOWED } from './plan-deletes.js';
import { defaultsOf } from './plan-puts.js';

/** A submitted file's id stands for its bytes for ever, so other bytes are a new record. */
export function becomeSuccessor(entry: Entry, setting: Setting): void {
  const type = entry.definition!;
  const given = Object.entries(entry.after!).filter(([name]) => !type.properties[name]?.system);
  entry.after = { ...defaultsOf(type), ...Object.fromEntries(given) };
  entry.predecessor = entry.before;
  entry.before = undefined;
  entry.id = setting.newId();
}

/**
 * Leads every link to a superseded file to its successor. Returns the writes that the entries do
 * not make themselves: each predecessor goes, and its other children change.
 */
export async function planSuccessions(entries: Entry[], setting: Setting): Promise<RecordWrite[]> {
  const { dictionary, reader } = setting;
  const successors = entries.filter(({ predecessor }) => predecessor);
  if (successors.length === 0) return [];
  const byOldId = new Map(successors.map((entry) => [entry.predecessor!.id, entry]));
  for (const { definition, after } of entries)
    if (definition && after) relink(definition, after, byOldId);

  const edges = await reader.edgesTo([...byOldId.keys()], MOST_LINKS_FOLLOWED + 1);
  if (edges.length > MOST_LINKS_FOLLOWED) {
    const message = `More than ${MOST_LINKS_FOLLOWED} links lead to the files that get a new version. Send fewer at a time.`;
    for (const { faults } of successors) faults.push(error('has_dependents', 'id', message));
    return [];
  }
  const causeOf = new Map(edges.map(({ child, parent }) => [child.id, byOldId.get(parent.id)!]));
  for (const { before, predecessor } of entries) causeOf.delete((before ?? predecessor)?.id ?? '');
  const children = causeOf.size > 0 ? await reader.records([...causeOf.keys()], []) : [];
  return [
    ...successors.map(({ predecessor, position }) => {
      const { id, type, properties } = predecessor!;
      return { id, type, position, before: properties };
    }),
    ...children.map(({ id, type, properties }) => {
      const after = { ...properties };
      relink(dictionary.types[type]!, after, byOldId);
      return { id, type, position: causeOf.get(id)!.position, before: properties, after };
    }),
  ];
}

function relink({ links }: RecordType, record: Properties, byOldId: Map<string, Entry>): void {
  for (const link in links) {
    const parents = parentsBy(record, link);
    if (parents.some((id) => byOldId.has(id)))
      record[link] = parents.map((id) => ({ id: byOldId.get(id)?.id ?? id }));
  }
}
