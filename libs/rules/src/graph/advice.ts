import type { Fault, Properties } from '#contracts';
import type { RecordType } from '#dictionary';
import { quote } from '../quote.js';
import { warning } from './draft.js';

const preferredNames = new WeakMap<RecordType, string[]>();

/** Warns of what is valid now, but may not be under a later version of the dictionary. */
export function advise(
  type: RecordType,
  given: Properties,
  partial: boolean,
  faults: Fault[],
): void {
  for (const name in given) {
    const { deprecated, deprecated_values: values } = type.properties[name]!;
    if (given[name] === null) continue;
    if (deprecated) faults.push(warning('deprecated', name, `${name} is deprecated.`));
    const value = values?.find((each) => [given[name]].flat().includes(each));
    if (value !== undefined)
      faults.push(
        warning('deprecated', name, `The value ${quote(value)} of ${name} is deprecated.`),
      );
  }
  if (partial) return;
  if (!preferredNames.has(type)) {
    const names = Object.keys(type.properties);
    preferredNames.set(
      type,
      names.filter((name) => type.properties[name]!.preferred),
    );
  }
  for (const name of preferredNames.get(type)!) {
    if (given[name] === undefined && !type.properties[name]!.required)
      faults.push(warning('preferred', name, `${name} is preferred, and is not given.`));
  }
}
