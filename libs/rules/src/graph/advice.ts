import type { Fault, Properties } from '#contracts';
import type { RecordType } from '#dictionary';
import { quote } from '../quote.js';
import { warning } from './draft.js';

const advisedNames = new WeakMap<RecordType, string[]>();

/** Warns of what is valid now, but may not be under a later version of the dictionary. */
export function advise(
  type: RecordType,
  given: Properties,
  partial: boolean,
  faults: Fault[],
): void {
  for (const name of namesWithAdvice(type)) {
    const { deprecated, deprecated_values: values, preferred, required } = type.properties[name]!;
    const value = given[name];
    if (value === undefined && preferred && !required && !partial)
      faults.push(warning('preferred', name, `${name} is preferred, and is not given.`));
    if (value === undefined || value === null) continue;
    if (deprecated) faults.push(warning('deprecated', name, `${name} is deprecated.`));
    const old = values?.find((each) =>
      Array.isArray(value) ? value.includes(each) : value === each,
    );
    if (old !== undefined)
      faults.push(warning('deprecated', name, `The value ${quote(old)} of ${name} is deprecated.`));
  }
}

function namesWithAdvice(type: RecordType): string[] {
  if (!advisedNames.has(type)) {
    const advised = Object.entries(type.properties).filter(
      ([, each]) => each.deprecated || each.deprecated_values || each.preferred,
    );
    advisedNames.set(
      type,
      advised.map(([name]) => name),
    );
  }
  return advisedNames.get(type)!;
}
