import { LINK_OPTIONAL, LINK_SAMPLE, LINK_SEPARATOR } from '#contracts';
import type { Fault, Properties } from '#contracts';
import { CASE_TYPE, PROJECT_TYPE, uniqueKeysOf } from '#dictionary';
import type { Dictionary, RecordType } from '#dictionary';
import { isJsonObject } from '#formats';
import { quote } from '../quote.js';
import { error, readUuid, warning } from './draft.js';
import type { Reference, SampleMarks } from './draft.js';
import { filledKeys } from './unique-keys.js';

const ALWAYS_KNOWN = ['id', 'node_id', 'type', 'project_id', 'submitter_id'];

/** Reads a link's value: one object or an array of them. What cannot be read goes to `faults`. */
export function readReferences(
  link: string,
  given: unknown,
  target: string,
  fromTable: boolean,
  { types }: Dictionary,
  faults: Fault[],
): Reference[] {
  const keys = uniqueKeysOf(types[target]!);
  const references: Reference[] = [];
  for (const item of Array.isArray(given) ? (given as unknown[]) : [given]) {
    // A template's link that was left as it is.
    if (isJsonObject(item) && isUnfilled(item)) continue;
    const sample = fromTable && target === CASE_TYPE && readSample(item);
    if (sample) {
      references.push({ sample });
      continue;
    }
    const reference =
      isJsonObject(item) &&
      (fromTable ? readWithParts : readOne)(target === PROJECT_TYPE ? withCode(item) : item, keys);
    if (reference) {
      if (item[LINK_OPTIONAL] === true) reference.optional = true;
      references.push(reference);
      const stray = Object.keys(item).find(
        (key) =>
          key !== LINK_OPTIONAL &&
          !(fromTable && key === LINK_SEPARATOR) &&
          !canNameParent(key, types[target]!),
      );
      if (stray !== undefined && !faults.some(({ field }) => field === link))
        faults.push(
          warning(
            'unknown_property',
            link,
            `A ${target} has no property ${quote(stray)}, so ${link} ignores it.`,
          ),
        );
    } else if (!faults.some(({ field, severity }) => field === link && severity === 'error')) {
      const names = ['a UUID as its id', ...keys.map((key) => key.join(' and '))].join(' or ');
      const message = `${link} ${quote(item)} names no parent. It must be an object with ${names}; in a table, a column such as ${link}.${keys[0]?.[0] ?? 'id'}.`;
      faults.push(error(isJsonObject(item) ? 'invalid_link' : 'invalid_type', link, message));
    }
  }
  return references;
}

export function canNameParent(key: string, { properties }: RecordType): boolean {
  return ALWAYS_KNOWN.includes(key) || Object.hasOwn(properties, key);
}

function readSample(item: unknown): SampleMarks | undefined {
  const marks = isJsonObject(item) && item[LINK_SAMPLE];
  if (!isJsonObject(marks) || typeof marks.barcode !== 'string' || !Array.isArray(marks.ids))
    return undefined;
  return { barcode: marks.barcode, ids: marks.ids.flatMap((id) => readUuid(id) ?? []) };
}

function isUnfilled(item: Properties): boolean {
  const values = Object.values(item);
  return values.length > 0 && values.every((value) => value === null);
}

/** A project has no submitter_id, yet dictionaries offer one in links to it. */
function withCode(item: Properties): Properties {
  return item.submitter_id ? { code: item.submitter_id, ...item } : item;
}

function readWithParts(item: Properties, keys: string[][]): Reference | undefined {
  const whole = readOne(item, keys);
  const separator = item[LINK_SEPARATOR];
  if (typeof separator !== 'string' || !separator) return whole;

  const split: Properties[] = [];
  for (const [name, value] of Object.entries(item)) {
    if (name === LINK_SEPARATOR || typeof value !== 'string') continue;
    for (const [index, part] of value.split(separator).entries())
      if (part.trim()) (split[index] ??= {})[name] = part.trim();
  }
  const parts = split.filter(Boolean).map((part) => readOne(part, keys));
  return parts.length > 0 && parts.every((part) => !!part) ? { ...whole, parts } : whole;
}

/** Gen3's exports call the id `node_id`. */
function readOne(item: Properties, uniqueKeys: string[][]): Reference | undefined {
  const given = item.id ?? item.node_id ?? undefined;
  const id = readUuid(given);
  if (given !== undefined && !id) return undefined;
  const keys = filledKeys(uniqueKeys, item);
  if (!id && keys.length === 0) return undefined;
  return { id, keys: keys.length > 0 ? keys : undefined, projectId: item.project_id ?? undefined };
}
