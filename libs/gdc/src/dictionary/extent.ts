import { brokenDictionary } from './report.js';

export const MOST_DEPTH = 64;
export const MOST_SIZE = 32 * 2 ** 20;
const SIZE_PER_VALUE = 8;

interface Extent {
  /** Roughly its length as JSON. */
  size: number;
  depth: number;
}

const extents = new WeakMap<object, Extent>();

/**
 * The size that a value has when written out, or a refusal if that is past the limits. Aliases and
 * references share objects, so each is measured once, and one that expands enormously costs little.
 */
export function sizeWithinLimits(value: unknown, at: string): number {
  const measure = (each: unknown, above: number): Extent => {
    if (typeof each !== 'object' || each === null)
      return { size: SIZE_PER_VALUE + (typeof each === 'string' ? each.length : 0), depth: 0 };
    let extent = extents.get(each);
    if (above + (extent?.depth ?? 1) > MOST_DEPTH)
      throw brokenDictionary(at, `It is nested more than ${MOST_DEPTH} levels deep.`);
    if (extent) return extent;
    extent = { size: SIZE_PER_VALUE, depth: 1 };
    for (const [key, child] of Object.entries(each)) {
      const { size, depth } = measure(child, above + 1);
      extent.size += size + (Array.isArray(each) ? 0 : key.length);
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    checkSize(extent.size, at);
    extents.set(each, extent);
    return extent;
  };
  return measure(value, 0).size;
}

export function checkSize(size: number, at: string): void {
  if (size > MOST_SIZE) {
    const message = `With its aliases and references written out, the dictionary is larger than the limit of ${MOST_SIZE} bytes.`;
    throw brokenDictionary(at, message);
  }
}
