import type { Properties, RecordReference } from '#contracts';
import { didYouMean, own } from '#dictionary';
import { quote } from '../quote.js';
import { error, warning } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { parentsBy } from './graph-reader.js';
import type { LinkedRecord } from './graph-reader.js';
import { checkRights } from './identify.js';
import type { RecordWrite } from './index-changes.js';
import { brokenLinkRules } from './link-rules.js';
import { RecordIndex } from './record-index.js';

export const MOST_LINKS_FOLLOWED = 100_000;

/** Finds the records that the entries name by id. */
export async function findTargets(entries: Entry[], setting: Setting): Promise<RecordIndex> {
  const { dictionary, reader } = setting;
  const ids = entries.flatMap(({ draft }) => draft.id ?? []);
  const stored = new RecordIndex(dictionary, await reader.records(ids, []));
  for (const entry of entries) {
    entry.id = entry.draft.id;
    entry.before = stored.byId.get(entry.id ?? '');
    entry.definition = entry.before && dictionary.types[entry.before.type];
    if (entry.before) checkRights(entry, setting);
    if (entry.id && !entry.before)
      entry.faults.push(
        error('not_found', 'id', `No record of this project has the id ${entry.id}.`),
      );
  }
  return stored;
}

/** Empties optional properties and keeps the records. */
export function planClears(entries: Entry[], fields: string[]): void {
  for (const entry of entries) {
    const { before, definition, faults } = entry;
    if (!before || !definition) continue;
    entry.after = { ...before.properties };
    for (const name of fields) {
      const property = own(definition.properties, name);
      if (!property) {
        const hint = didYouMean(name, Object.keys(definition.properties));
        faults.push(
          error(
            'unknown_property',
            name,
            `A ${before.type} has no property ${quote(name)}.${hint}`,
          ),
        );
      } else if (property.required || property.system) {
        faults.push(
          error('protected_property', name, `${name} is not optional, so it cannot be cleared.`),
        );
      } else {
        delete entry.after[name];
      }
    }
  }
}

/**
 * A record blocks a delete when it would lose a link that it needs, as does all that needs it in
 * turn. Other children only lose their link: the writes that do so are returned.
 */
export async function planDeletes(entries: Entry[], setting: Setting): Promise<RecordWrite[]> {
  const targets = entries.filter(({ before }) => before);
  const below = await explore(
    targets.map(({ id }) => id!),
    setting,
  );
  if (!below) {
    const message = `More than ${MOST_LINKS_FOLLOWED} links lead to these records. Delete their descendants first.`;
    for (const { faults } of targets) faults.push(error('has_dependents', 'id', message));
    return [];
  }
  const { children, doomed } = below;
  const asked = new Set(targets.map(({ id }) => id));
  const dependentsOf = dependentLister(below, asked);
  const unlinked = new Map<string, RecordWrite>();
  for (const { id, position, faults } of targets) {
    const dependents = dependentsOf(id!);
    if (dependents.length > 0) {
      const message = `${dependents.length} other records need this one. Delete them first, or with it.`;
      faults.push({ ...error('has_dependents', 'id', message), dependents });
    }
    const survivors = children.get(id!)?.filter((child) => !doomed.has(child.id)) ?? [];
    if (survivors.length > 0)
      faults.push(
        warning(
          'links_removed',
          'id',
          `${survivors.length} records lose their optional link to this one.`,
        ),
      );
    for (const child of survivors) {
      const after = without(child, doomed, setting);
      unlinked.set(child.id, {
        id: child.id,
        type: child.type,
        position,
        before: child.properties,
        after,
      });
    }
  }
  return [...unlinked.values()];
}

interface Subgraph {
  /** Of each doomed record. */
  children: Map<string, LinkedRecord[]>;
  /** Those asked for, and those that cannot stay without them. */
  doomed: Set<string>;
}

/** Goes down one level at a time. Undefined when the subgraph is too large. */
async function explore(ids: string[], setting: Setting): Promise<Subgraph | undefined> {
  const { dictionary, reader } = setting;
  const { children, doomed }: Subgraph = { children: new Map(), doomed: new Set(ids) };
  for (let level = ids, budget = MOST_LINKS_FOLLOWED; level.length > 0;) {
    const edges = await reader.edgesTo(level, budget + 1);
    if (edges.length === 0) break;
    if ((budget -= edges.length) < 0) return undefined;
    const found = await reader.records([...new Set(edges.map(({ child }) => child.id))], []);
    const byId = new Map(found.map((record) => [record.id, record]));
    for (const { child, parent } of edges) {
      if (!children.has(parent.id)) children.set(parent.id, []);
      children.get(parent.id)!.push(byId.get(child.id)!);
    }
    level = [];
    for (const record of found) {
      if (doomed.has(record.id)) continue;
      const left = without(record, doomed, setting);
      if (brokenLinkRules(dictionary.types[record.type]!, (link) => !!left[link]).length === 0)
        continue;
      doomed.add(record.id);
      level.push(record.id);
    }
  }
  return { children, doomed };
}

/** Lists children before their parents. What hangs from several targets is listed in full once. */
function dependentLister(
  { children, doomed }: Subgraph,
  asked: Set<string | undefined>,
): (id: string) => RecordReference[] {
  const descended = new Set<string>();
  return (target) => {
    const listed = new Map<string, RecordReference>();
    // A stack of its own, since a chain of self-links can be as long as the project is large.
    const stack: { record?: LinkedRecord; next: number }[] = [{ next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const child = children.get(top.record?.id ?? target)?.[top.next++];
      if (!child) {
        if (top.record) listed.set(top.record.id, { id: top.record.id, type: top.record.type });
        stack.pop();
      } else if (doomed.has(child.id) && !asked.has(child.id)) {
        stack.push({ record: child, next: descended.has(child.id) ? Infinity : 0 });
        descended.add(child.id);
      }
    }
    return [...listed.values()];
  };
}

function without(
  { type, properties }: LinkedRecord,
  gone: Set<string>,
  setting: Setting,
): Properties {
  const left = { ...properties };
  for (const link of Object.keys(setting.dictionary.types[type]!.links ?? {})) {
    const parents = parentsBy(properties, link).filter((id) => !gone.has(id));
    if (parents.length > 0) left[link] = parents.map((id) => ({ id }));
    else delete left[link];
  }
  return left;
}
