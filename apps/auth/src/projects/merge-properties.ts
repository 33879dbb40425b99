import { Refusal } from '#contracts';
import type { Properties } from '#contracts';

// They travel with every look-up of a client's grants.
const MOST_BYTES = 32 * 1024;

/** A property that is left out keeps its value, and null removes it. */
export function mergeProperties(stored: Properties, given: Properties): Properties {
  const merged = Object.fromEntries(
    Object.entries({ ...stored, ...given }).filter(([, value]) => value !== null),
  );
  if (Buffer.byteLength(JSON.stringify(merged)) <= MOST_BYTES) return merged;
  const message = `The properties of a program or a project are limited to ${MOST_BYTES} bytes of JSON.`;
  throw new Refusal('invalid', 'properties_too_large', message);
}
