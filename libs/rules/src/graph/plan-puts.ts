import type { Properties } from '#contracts';
import type { RecordType } from '#dictionary';
import { quote } from '../quote.js';
import { warning } from './draft.js';
import type { Reference } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { checkMergedKeys, identify } from './identify.js';
import { Linker } from './link-records.js';
import { RecordIndex } from './record-index.js';
import { barcodeKeys, caseFinder } from './sample-cases.js';
import { keyText } from './unique-keys.js';

const TIMESTAMPS = ['created_datetime', 'updated_datetime'];
const systemDefaults = new WeakMap<RecordType, Properties>();

/** Works out each entry's record, and returns the stored records that were read for it. */
export async function planPuts(entries: Entry[], setting: Setting): Promise<RecordIndex> {
  const { dictionary, reader, roots } = setting;
  const { ids, keys } = mentioned(entries, setting);
  const stored = new RecordIndex(dictionary, [...(await reader.records(ids, keys)), ...roots]);
  const named = identify(entries, stored, setting);
  const linker = new Linker(stored, named, setting);
  const bySample: Entry[] = [];
  for (const entry of entries) {
    if (!entry.definition) continue;
    entry.after = mergeProperties(entry, entry.definition);
    if (namesSample(entry)) bySample.push(entry);
    else linker.link(entry, entry.after);
  }
  if (bySample.length > 0) {
    const findCase = await caseFinder(entries, stored, named, setting);
    for (const entry of bySample) linker.link(entry, entry.after!, findCase);
  }
  await checkMergedKeys(entries, named, setting);
  await linker.checkOnlyChildren();
  return stored;
}

function namesSample({ draft: { links } }: Entry): boolean {
  for (const name in links) if (links[name]?.some(({ sample }) => sample)) return true;
  return false;
}

function mentioned(entries: Entry[], { dictionary }: Setting): { ids: string[]; keys: string[] } {
  const ids = new Set<string>();
  const keys = new Set<string>();
  const mention = (reference: Reference, target: string): void => {
    if (reference.id) ids.add(reference.id);
    for (const key of reference.keys ?? []) keys.add(keyText(dictionary, target, key));
    if (reference.sample) {
      for (const id of reference.sample.ids) ids.add(id);
      for (const text of barcodeKeys(reference.sample.barcode, dictionary)) keys.add(text);
    }
    for (const part of reference.parts ?? []) mention(part, target);
  };
  for (const { draft, definition, keys: own } of entries) {
    if (draft.id) ids.add(draft.id);
    for (const text of own) keys.add(text);
    for (const name in draft.links)
      for (const reference of draft.links[name] ?? [])
        mention(reference, definition!.links![name]!.target);
  }
  return { ids: [...ids], keys: [...keys] };
}

/** What is not given keeps its stored value, and null erases an optional one. */
function mergeProperties({ draft, before, faults }: Entry, type: RecordType): Properties {
  const record: Properties = Object.assign({}, before?.properties ?? defaultsOf(type));
  for (const name in draft.properties) {
    const given = draft.properties[name];
    const { system, required } = type.properties[name]!;
    if (TIMESTAMPS.includes(name)) continue;
    if (!system) {
      if (given === null && !required) delete record[name];
      else record[name] = given;
    } else if (given !== null && given !== record[name]) {
      faults.push(
        warning('system_property', name, `The server sets ${name}, so ${quote(given)} is ignored.`),
      );
    }
  }
  return record;
}

export function defaultsOf(type: RecordType): Properties {
  if (!systemDefaults.has(type)) {
    const defaults = Object.entries(type.properties)
      .filter(([, property]) => property.system && property.default !== undefined)
      .map(([name, property]) => [name, property.default] as const);
    systemDefaults.set(type, Object.fromEntries(defaults));
  }
  return systemDefaults.get(type)!;
}
