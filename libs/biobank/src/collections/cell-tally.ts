import { foldCase } from '#dictionary';
import { ANY, DIMENSIONS } from './cell.js';
import type { Cell } from './cell.js';
import { placeSamples } from './donor-facts.js';
import type { DonorFacts, PlacedSamples, SampleValues } from './donor-facts.js';

export interface CollectionChange {
  /** Equal for one collection however its name is cased. */
  key: string;
  disease: string;
  /** Samples by how they spell its name. Here and in the cells, counts are differences. */
  spellings: Map<string, number>;
  cells: Cell[];
}

interface Counter {
  cell: Cell;
  lastDonor: number;
}

interface CollectionTally {
  disease: string;
  counters: Map<string, Counter>;
}

/** Every counter that one kind of sample moves. */
interface Place {
  key: string;
  name: string;
  samples: number;
  counters: Counter[];
}

/**
 * Sums how changes to donors move the cell counts. Distinct donors cannot be added up across
 * cells, so a sample counts in one cell for every combination of its values and ANY.
 */
export class CellTally {
  private readonly collections = new Map<string, CollectionTally>();
  private readonly places = new Map<SampleValues, Map<string, Place>>();
  private donorsSeen = 0;
  private held = 0;

  /** How many cells and places are held in memory. */
  get size(): number {
    return this.held;
  }

  /** It is much faster where equal facts share their `values`. */
  replaceDonor(before: DonorFacts, after: DonorFacts): void {
    this.count(before, -1);
    this.count(after, 1);
  }

  changes(): CollectionChange[] {
    const changes = new Map<string, CollectionChange>();
    for (const [key, { disease, counters }] of this.collections) {
      const cells = [...counters.values()]
        .map(({ cell }) => cell)
        .filter((cell) => cell.donors || cell.samples);
      changes.set(key, { key, disease, spellings: new Map(), cells });
    }
    for (const byDisease of this.places.values()) {
      for (const { key, name, samples } of byDisease.values()) {
        const { spellings } = changes.get(key)!;
        if (samples) spellings.set(name, (spellings.get(name) ?? 0) + samples);
      }
    }
    return [...changes.values()];
  }

  private count(facts: DonorFacts, sign: 1 | -1): void {
    const donor = ++this.donorsSeen;
    for (const placed of placeSamples(facts)) {
      const place = this.places.get(placed.values)?.get(placed.disease) ?? this.newPlace(placed);
      place.samples += sign * placed.samples;
      for (const counter of place.counters) {
        counter.cell.samples += sign * placed.samples;
        if (counter.lastDonor !== donor) counter.cell.donors += sign;
        counter.lastDonor = donor;
      }
    }
  }

  private newPlace({ disease, values }: PlacedSamples): Place {
    const [, name, ...dimensions] = values;
    const key = `${foldCase(name)}\0${disease}`;
    const collection = this.collections.get(key) ?? {
      disease,
      counters: new Map<string, Counter>(),
    };
    this.collections.set(key, collection);
    const counters = generalisations(dimensions).map((cell) => this.counterOf(collection, cell));
    const place = { key, name, samples: 0, counters };
    this.places.set(
      values,
      (this.places.get(values) ?? new Map<string, Place>()).set(disease, place),
    );
    this.held++;
    return place;
  }

  private counterOf({ counters }: CollectionTally, values: string[]): Counter {
    const key = values.join('\0');
    let counter = counters.get(key);
    if (!counter) {
      const dimensions = Object.fromEntries(DIMENSIONS.map((name, index) => [name, values[index]]));
      counter = { cell: { ...dimensions, donors: 0, samples: 0 } as Cell, lastDonor: 0 };
      counters.set(key, counter);
      this.held++;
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
