import { fingerprint, placeOf } from './fingerprints.js';
import { tally } from './table.js';
import type { Column, Occurrence, Table } from './table.js';

/** Of eight bytes each. A longer column is compared in parts, and read again for each. */
const MOST_FINGERPRINTS = 2 ** 23;

/** How the values of a column lie among those of a unique one. */
export interface Match {
  child: Column;
  parent: Column;
  orphans?: Occurrence;
  /** How many of the child's rows have a parent, and how many distinct parents they have. */
  rows: number;
  parents: number;
}

export interface Comparison {
  /** The rows whose value is that of another row. There are no matches unless it is 0. */
  repeats: number;
  matches: Match[];
}

/**
 * Checks, over all rows, that `parent` is unique and which of the others' values it holds.
 * `isWorthReading` is told the share of a column's sampled values that it holds.
 */
export async function compareColumns(
  parent: Column,
  others: Column[],
  isWorthReading: (child: Column, share: number) => boolean,
  mostFingerprints = MOST_FINGERPRINTS,
): Promise<Comparison> {
  const parts = Math.ceil(parent.table.rows / mostFingerprints);
  const orphans = new Map<Column, Occurrence>();
  let matches: Match[] | undefined;
  let repeats = 0;
  for (let index = 0; index < parts; index++) {
    const part = await Part.read(parent, index, parts);
    repeats += part.repeats;
    if (repeats > 0) continue;
    matches ??= others
      .filter((child) => isWorthReading(child, part.shareOf(child.profile.sample.prints)))
      .map((child) => ({ child, parent, rows: 0, parents: 0 }));
    for (const table of new Set(matches.map(({ child }) => child.table)))
      await countMatches(table, matches, part, orphans);
  }
  const found = repeats > 0 ? [] : (matches ?? []);
  return { repeats, matches: found.map((each) => ({ ...each, orphans: orphans.get(each.child) })) };
}

async function countMatches(
  table: Table,
  matches: Match[],
  part: Part,
  orphans: Map<Column, Occurrence>,
): Promise<void> {
  const own = matches
    .filter(({ child }) => child.table === table)
    .map((match) => ({ match, seen: new Uint8Array(Math.ceil(part.prints.length / 8)) }));
  await table.source.read((row) => {
    for (const { match, seen } of own) {
      const text = match.child.textIn(row);
      const print = fingerprint(text);
      if (!text || !part.covers(print)) continue;
      const at = part.indexOf(print);
      if (at < 0) {
        tally(orphans, match.child, row.number);
        continue;
      }
      const bit = 1 << (at & 7);
      match.rows++;
      if (!(seen[at >> 3]! & bit)) match.parents++;
      seen[at >> 3]! |= bit;
    }
  });
}

/** The sorted fingerprints of a column that leave one remainder. */
class Part {
  prints = new Float64Array(1024);

  private constructor(
    private readonly remainder: number,
    private readonly parts: number,
  ) {}

  static async read(column: Column, remainder: number, parts: number): Promise<Part> {
    const part = new Part(remainder, parts);
    let count = 0;
    await column.table.source.read((row) => {
      const print = fingerprint(column.textIn(row));
      if (!part.covers(print)) return;
      if (count === part.prints.length) {
        const larger = new Float64Array(Math.ceil(count * 1.5));
        larger.set(part.prints);
        part.prints = larger;
      }
      part.prints[count++] = print;
    });
    part.prints = part.prints.subarray(0, count).sort();
    return part;
  }

  get repeats(): number {
    return this.prints.reduce((count, print, at, all) => count + Number(print === all[at - 1]), 0);
  }

  covers(print: number): boolean {
    return this.parts === 1 || print % this.parts === this.remainder;
  }

  indexOf(print: number): number {
    const at = placeOf(this.prints, print);
    return this.prints[at] === print ? at : -1;
  }

  shareOf(sample: number[]): number {
    const covered = sample.filter((print) => this.covers(print));
    const held = covered.filter((print) => this.indexOf(print) >= 0);
    return covered.length > 0 ? held.length / covered.length : 1;
  }
}
