import { hash } from 'node:crypto';
import type { Properties } from '#contracts';
import { own, uniqueKeysOf } from '#dictionary';
import type { Dictionary } from '#dictionary';

/** Equal for two keys exactly when no two records of a project may have both. */
export function keyText({ graph }: Dictionary, type: string, key: Properties): string {
  // The GDC makes a submitter_id unique across types, and Gen3 only within one.
  const acrossTypes = graph?.dialect === 'gdc' && Object.keys(key).join() === 'submitter_id';
  return (acrossTypes ? '' : type) + JSON.stringify(key);
}

/** As the ledger indexes it: 128 bits in hex, whatever the length of the values. */
export function keyHash(text: string): string {
  return hash('sha256', text).slice(0, 32);
}

/** The values of each unique key that the properties fill. */
export function keysOf(dictionary: Dictionary, type: string, properties: Properties): Properties[] {
  const definition = own(dictionary.types, type);
  const keys: Properties[] = [];
  for (const names of definition ? uniqueKeysOf(definition) : []) {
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
