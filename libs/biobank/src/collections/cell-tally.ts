import { foldCase } from '#dictionary';
import { ANY, DIMENSIONS } from './cell.js';
import type { Cell } from './cell.js';
import { placeSamples } from './donor-facts.js';
import type { DonorFacts, PlacedSamples } from './donor-facts.js';

export interface CollectionChange {
  /** Equal for one collection however its name is cased. */
  key: string;
  name: string;
  disease: string;
  /** Their counts are differences. */
  cells: Cell[];
}

interface Counter {
  cell: Cell;
  lastDonor: number;
}

interface CollectionTally {
  name: string;
  disease: string;
  counters: Map<string, Counter>;
}

/** Every counter that one kind of sample moves. */
interface Place {
  collection: CollectionTally;
  counters: Counter[];
}

/**
 * Sums how changes to donors move the cell counts. Distinct donors cannot be added up across
 * cells, so a sample counts in one cell for every combination of its values and ANY.
 */
export class CellTally {
  private readonly collections = new Map<string, CollectionTally>();
  private readonly places = new Map<string, Place>();
  private donorsSeen = 0;
  private cellCount = 0;

  /** How many cells are held in memory. */
  get size(): number {
    return this.cellCount;
  }

  replaceDonor(before: DonorFacts, after: DonorFacts): void {
    this.count(before, -1);
    this.count(after, 1);
  }

  changes(): CollectionChange[] {
    return [...this.collections].map(([key, { name, disease, counters }]) => ({
      key,
      name,
      disease,
      cells: [...counters.values()]
        .map(({ cell }) => cell)
        .filter((cell) => cell.donors || cell.samples),
    }));
  }

  private count(facts: DonorFacts, sign: 1 | -1): void {
    const donor = ++this.donorsSeen;
    for (const placed of placeSamples(facts)) {
      const { collection, counters } = this.placeOf(placed);
      if (sign > 0) collection.name = placed.collectionName;
      for (const counter of counters) {
        counter.cell.samples += sign * placed.samples;
        if (counter.lastDonor !== donor) counter.cell.donors += sign;
        counter.lastDonor = donor;
      }
    }
  }

  private placeOf({ collectionName: name, disease, values }: PlacedSamples): Place {
    const place = `${name}\0${disease}\0${values.join('\0')}`;
    let found = this.places.get(place);
    if (!found) {
      const key = `${foldCase(name)}\0${disease}`;
      const collection = this.collections.get(key) ?? {
        name,
        disease,
        counters: new Map<string, Counter>(),
      };
      this.collections.set(key, collection);
      found = {
        collection,
        counters: generalisations(values).map((cell) => this.counterOf(collection, cell)),
      };
      this.places.set(place, found);
    }
    return found;
  }

  private counterOf({ counters }: CollectionTally, values: string[]): Counter {
    const key = values.join('\0');
    let counter = counters.get(key);
    if (!counter) {
      const dimensions = Object.fromEntries(DIMENSIONS.map((name, index) => [name, values[index]]));
      counter = { cell: { ...dimensions, donors: 0, samples: 0 } as Cell, lastDonor: 0 };
      counters.set(key, counter);
      this.cellCount++;
    }
    return counter;
  }
}

function generalisations(values: string[]): string[][] {
  return values.reduce<string[][]>(
    (starts, value) =>
      starts.flatMap((start) =>
        (value === ANY ? [ANY] : [ANY, value]).map((next) => [...start, next]),
      ),
    [[]],
  );
}
