import { hash } from 'node:crypto';
import type { Properties } from '#contracts';
import { own, uniqueKeysOf } from '#dictionary';
import type { Dictionary } from '#dictionary';

// Longer ones are hashed, since an index entry has a limit.
const LONGEST_KEY_TEXT = 200;

/** Equal for two keys exactly when no two records of a project may have both. The ledger indexes it. */
export function keyText({ graph }: Dictionary, type: string, key: Properties): string {
  const names = Object.keys(key);
  const isSubmitterId = names.length === 1 && names[0] === 'submitter_id';
  // The GDC makes a submitter_id unique across types, and Gen3 only within one.
  const scope = isSubmitterId && graph?.dialect === 'gdc' ? '' : `${type} `;
  const text = scope + JSON.stringify(isSubmitterId ? key.submitter_id : key);
  return text.length > LONGEST_KEY_TEXT ? `#${hash('sha256', text)}` : text;
}

/** The values of each unique key that the properties fill. */
export function keysOf(dictionary: Dictionary, type: string, properties: Properties): Properties[] {
  const definition = own(dictionary.types, type);
  return filledKeys(definition ? uniqueKeysOf(definition) : [], properties);
}

export function filledKeys(uniqueKeys: string[][], properties: Properties): Properties[] {
  const keys: Properties[] = [];
  for (const names of uniqueKeys) {
    if (names.some((name) => (properties[name] ?? undefined) === undefined)) continue;
    const key: Properties = {};
    for (const name of names) key[name] = properties[name];
    keys.push(key);
  }
  return keys;
}

export function keyTextsOf(dictionary: Dictionary, type: string, properties: Properties): string[] {
  return keysOf(dictionary, type, properties).map((key) => keyText(dictionary, type, key));
}
