import { posix } from 'node:path';
import { didYouMean } from '#dictionary';
import { isJsonObject } from '#formats';
import { MOST_DEPTH, checkSize, sizeWithinLimits } from './extent.js';
import type { Sources } from './read-sources.js';
import { brokenDictionary, describePlace, quoted } from './report.js';
import type { Path, Place, Report } from './report.js';
import type { JsonMap } from './shapes.js';

const MOST_STEPS = 4 * MOST_DEPTH;
// What merging one key, or following one reference, counts for against the limit on size.
const SIZE_PER_STEP = 8;

/** A value as it was written. */
interface Written extends Place {
  value: unknown;
}

const isReferenceKey = (key: string): boolean => key.startsWith('$ref');

/**
 * Resolves references outward from a file, so that one which nothing reaches does no harm. A
 * reference is a shallow merge into its map: its keys win a clash, and a later one's win over it.
 */
export class References {
  /** Whether a key such as `$ref_ubiq` was met, which only Gen3 reads. */
  hasNamedKeys = false;
  private readonly resolved = new Map<object, unknown>();
  private readonly targets = new Map<object, Written[]>();
  private readonly underway = new Set<unknown>();
  private readonly incomplete = new Set<unknown>();
  private depth = 0;
  private effort = 0;

  constructor(
    private readonly sources: Sources,
    private readonly report: Report,
  ) {}

  resolveFile(file: string): JsonMap {
    return this.resolve(this.top(file)) as JsonMap;
  }

  /** A reference in this resolved map failed, so keys may be missing from it. */
  isIncomplete(map: unknown): boolean {
    return this.incomplete.has(map);
  }

  /** Where the value at a path of a resolved file was written. */
  origin(file: string, path: Path): string {
    const follow = (from: Written, step: string | number): Written =>
      this.mergedIn(from, String(step)) ?? ownChild(from, String(step));
    return describePlace(path.reduce(follow, this.top(file)));
  }

  private top(file: string): Written {
    return { file, path: [], value: this.sources.get(file) };
  }

  private resolve(written: Written): unknown {
    const { value } = written;
    if (typeof value !== 'object' || value === null) return value;
    if (!this.resolved.has(value)) {
      this.underway.add(value);
      const result = this.deeper(written, () =>
        Array.isArray(value)
          ? value.map((_, index) => this.resolve(ownChild(written, String(index))))
          : this.merge(written, value as JsonMap),
      );
      this.underway.delete(value);
      sizeWithinLimits(result, describePlace(written));
      this.resolved.set(value, result);
    }
    return this.resolved.get(value);
  }

  private merge(written: Written, map: JsonMap): JsonMap {
    const entries = Object.keys(map)
      .filter((key) => !isReferenceKey(key))
      .map((key): [string, unknown] => [key, this.resolve(ownChild(written, key))]);
    const merged = this.targetsOf(written).map((target) => {
      if (!this.underway.has(target.value)) return this.resolve(target) as JsonMap;
      const message = `It refers to ${describePlace(target)}, which leads back here.`;
      this.report.refuse(describePlace(written), message);
      this.incomplete.add(map);
      return {};
    });
    const taken = merged.flatMap((each) => {
      const pairs = Object.entries(each);
      this.spend(pairs.length, written);
      return pairs;
    });
    const result = Object.fromEntries([...entries, ...taken]);
    if ([map, ...merged].some((each) => this.incomplete.has(each))) this.incomplete.add(result);
    return result;
  }

  /** The maps that a map's references name, in the order in which they are merged. */
  private targetsOf(written: Written): Written[] {
    const { value: map } = written;
    if (!isJsonObject(map)) return [];
    let targets = this.targets.get(map);
    if (targets) return targets;
    this.targets.set(map, (targets = []));
    for (const key of Object.keys(map).filter(isReferenceKey)) {
      if (key !== '$ref') this.hasNamedKeys = true;
      for (const reference of [map[key]].flat()) {
        const target = this.deeper(written, () => this.find(reference, ownChild(written, key)));
        if (target) targets.push(target);
        else this.incomplete.add(map);
      }
    }
    return targets;
  }

  private find(reference: unknown, from: Place): Written | undefined {
    const refuse = (problem: string): undefined => {
      this.report.refuse(describePlace(from), `The reference ${quoted(reference)} ${problem}`);
    };
    if (typeof reference !== 'string') return refuse('must be text, such as "file.yaml#/path".');
    const [named = '', pointer = ''] = reference.split('#');
    const file = named ? posix.normalize(named) : from.file;
    if (!this.sources.has(file))
      return refuse(`names no file of the dictionary.${didYouMean(file, this.sources.keys())}`);
    let found = this.top(file);
    // The file's own fault has been reported.
    if (!found.value) return undefined;
    // The GDC's dictionaries sometimes leave out the first slash.
    for (const part of pointer.split('/').filter(Boolean)) {
      const step = part.replaceAll('~1', '/').replaceAll('~0', '~');
      const next = ownChild(found, step);
      const child = next.value === undefined ? this.mergedIn(found, step) : next;
      if (!child) {
        const keys = isJsonObject(found.value) ? Object.keys(found.value) : [];
        return refuse(`leads nowhere: there is no ${quoted(step)}.${didYouMean(step, keys)}`);
      }
      found = child;
    }
    return isJsonObject(found.value) ? found : refuse('must lead to a map of keys.');
  }

  /** A key that references bring into a map. */
  private mergedIn(written: Written, key: string): Written | undefined {
    for (const target of this.targetsOf(written).toReversed()) {
      if (this.underway.has(target.value)) continue;
      const child = this.deeper(written, () => this.mergedIn(target, key)) ?? ownChild(target, key);
      if (child.value !== undefined) return child;
    }
    return undefined;
  }

  private deeper<Result>(place: Place, work: () => Result): Result {
    if (++this.depth > MOST_STEPS) {
      const message = `References lead on from here for more than ${MOST_STEPS} steps.`;
      throw brokenDictionary(describePlace(place), message);
    }
    this.spend(1, place);
    const result = work();
    this.depth--;
    return result;
  }

  private spend(steps: number, { file }: Place): void {
    checkSize((this.effort += steps * SIZE_PER_STEP), file);
  }
}

function ownChild({ file, path, value }: Written, key: string): Written {
  const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
  return { file, path: [...path, key], value: has ? (value as JsonMap)[key] : undefined };
}
