import type { Properties } from '#contracts';
import { isFileType, uniqueKeysOf } from '#dictionary';
import { quote } from '../quote.js';
import { error, warning } from './draft.js';
import type { Entry, Setting } from './entry.js';
import { RecordIndex } from './record-index.js';
import { keyText, keyTextsOf, keysOf } from './unique-keys.js';

// Clients of the GDC test for these words.
const EXISTS =
  'Cannot create entity that already exists. Try updating entity (PUT instead of POST)';

/** The records that the transaction names, each with the first entry that does. */
export interface Named {
  byId: Map<string, Entry>;
  byKey: Map<string, Entry>;
}

/** Gives each entry its id, and its stored record where it has one. */
export function identify(entries: Entry[], stored: RecordIndex, setting: Setting): Named {
  const named: Named = { byId: new Map(), byKey: new Map() };
  for (const entry of entries) {
    if (!entry.definition) continue;
    checkRights(entry, setting);
    findStored(entry, stored, setting);
    checkIntent(entry, setting);
    entry.id = entry.before?.id ?? entry.draft.id ?? setting.newId();
    claim(entry, named, setting);
  }
  return named;
}

/** An update that gives part of a key makes a new key of it and the stored rest, which must be free too. */
export async function checkMergedKeys(
  entries: Entry[],
  named: Named,
  { dictionary, reader }: Setting,
): Promise<void> {
  const made: { entry: Entry; key: Properties; text: string }[] = [];
  for (const entry of entries) {
    const { draft, before, after, keys } = entry;
    if (!before || !after || uniqueKeysOf(entry.definition!).every((key) => key.length === 1))
      continue;
    const known = [...keys, ...keyTextsOf(dictionary, draft.type, before.properties)];
    for (const key of keysOf(dictionary, draft.type, after)) {
      const text = keyText(dictionary, draft.type, key);
      if (!known.includes(text)) made.push({ entry, key, text });
    }
  }
  if (made.length === 0) return;
  const holders = new RecordIndex(
    dictionary,
    await reader.records(
      [],
      made.map(({ text }) => text),
    ),
  );
  for (const { entry, key, text } of made) {
    if (holders.byKey.has(text) || named.byKey.has(text)) {
      const message = `It would have ${describeKey(key)}, as another ${entry.draft.type} does.`;
      entry.faults.push(error('not_unique', Object.keys(key)[0], message));
    }
    named.byKey.set(text, entry);
  }
}

export function describeKey(key: Properties): string {
  return Object.entries(key)
    .map(([name, value]) => `${name} ${quote(value)}`)
    .join(' and ');
}

export function isOtherProject(given: unknown, { projectId }: Setting): boolean {
  // Paths name a project in any letter case, so records may too.
  return (
    given !== undefined && JSON.stringify(given).toLowerCase() !== `"${projectId.toLowerCase()}"`
  );
}

export function checkRights({ draft, before, definition, faults }: Entry, setting: Setting): void {
  if (isOtherProject(draft.projectId, setting)) {
    const message = `project_id ${quote(draft.projectId)} is not this project, ${setting.projectId}.`;
    faults.push(error('other_project', 'project_id', message));
  }
  if (definition!.submittable !== false || setting.request.steward) return;
  const message = `The dictionary marks ${before?.type ?? draft.type} as not submittable.`;
  // Gen3 never checks the mark, so its dictionaries put it on types that people do submit.
  faults.push(
    setting.dictionary.graph?.dialect === 'gdc'
      ? error('not_submittable', 'type', `${message} Only a steward may write one.`)
      : warning('not_submittable', 'type', message),
  );
}

function findStored(entry: Entry, stored: RecordIndex, { dictionary }: Setting): void {
  const { draft, faults } = entry;
  const byId = draft.id ? stored.byId.get(draft.id) : undefined;
  if (byId?.type === draft.type) entry.before = byId;
  else if (byId) faults.push(error('not_unique', 'id', `The id belongs to a ${byId.type}.`));

  for (const [index, text] of entry.keys.entries()) {
    const holder = stored.byKey.get(text);
    if (!holder || holder === entry.before) continue;
    if (!draft.id && !entry.before && holder.type === draft.type) {
      entry.before = holder;
      continue;
    }
    const key = keysOf(dictionary, draft.type, draft.properties)[index]!;
    const message = `${describeKey(key)} belongs to the ${holder.type} ${holder.id}.`;
    faults.push(error('not_unique', Object.keys(key)[0], message));
  }
}

function checkIntent({ draft, definition, keys, before, faults }: Entry, setting: Setting): void {
  const { intent } = setting.request;
  if (before) {
    if (intent === 'create') faults.push(error('not_unique', 'id', EXISTS));
    return;
  }
  if (draft.keyless || (keys.length > 0 && !draft.id && intent !== 'patch')) return;
  const names = ['id', ...uniqueKeysOf(definition!).flat()];
  if (faults.some(({ field, severity }) => severity === 'error' && names.includes(field ?? '')))
    return;
  if (!draft.id && keys.length === 0) {
    faults.push(
      error('required', names[1] ?? 'id', `The record needs one of ${names.join(', ')}.`),
    );
  } else if (intent === 'patch') {
    const message = `There is no such ${draft.type} to change. Create it with POST or PUT.`;
    faults.push(error('not_found', draft.id ? 'id' : names[1], message));
  } else if (draft.id && isFileType(definition!)) {
    faults.push(error('invalid_id', 'id', 'The server gives a new file its id. Leave it out.'));
  }
}

function claim(entry: Entry, named: Named, { dictionary }: Setting): void {
  const { draft, keys, faults } = entry;
  const taken = keys.findIndex((text) => named.byKey.has(text));
  const earlier = taken >= 0 ? named.byKey.get(keys[taken]!) : named.byId.get(entry.id!);
  if (earlier) {
    const key = keysOf(dictionary, draft.type, draft.properties)[taken] ?? { id: entry.id };
    const message = `An earlier ${earlier.draft.type} of this transaction also has ${describeKey(key)}.`;
    faults.push(error('not_unique', Object.keys(key)[0], message));
  }
  if (!named.byId.has(entry.id!)) named.byId.set(entry.id!, entry);
  for (const text of keys) if (!named.byKey.has(text)) named.byKey.set(text, entry);
}
