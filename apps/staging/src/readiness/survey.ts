import type { RecordReference } from '#contracts';
import type { Dictionary } from '#dictionary';
import type { ReadinessCheck, Subject } from '#gdc';
import type { ProjectTransaction } from '#platform';
import type { CommitEntity } from '../commits/commit.entity.js';
import { FIRST_ID } from '../records/records.service.js';
import { descentTo } from './descent.js';
import type { FileFacts } from './file-facts.js';
import { addFixedPairs } from './fixed-pairs.js';
import { families, twins } from './subject-queries.js';

export type Reading = Pick<ReadinessCheck, 'types' | 'below' | 'needs' | 'shared'>;

export interface Batch<Reader> {
  subjects: Subject[];
  /** Those of the readers that these are subjects of. */
  readers: Reader[];
}

const START: RecordReference = { type: '', id: FIRST_ID };

/** Walks a graph's live records. The transaction is a snapshot, or holds the ledger's lock. */
export class Survey {
  readonly commit: number;
  private readonly totals: Record<string, number>;

  constructor(
    readonly tx: ProjectTransaction,
    readonly dictionary: Dictionary,
    newest: CommitEntity | null,
    private readonly files: FileFacts,
  ) {
    this.commit = newest?.number ?? 0;
    this.totals = newest?.totals ?? {};
  }

  /** Reads a record once for all its readers. One reader's subjects come in order of type and id. */
  async *batches<Reader extends Reading>(
    all: Reader[],
    from = START,
  ): AsyncGenerator<Batch<Reader>> {
    const typesOf = new Map(all.map((reader) => [reader, this.typesOf(reader)]));
    for (const type of [...new Set([...typesOf.values()].flat())].sort()) {
      const readers = all.filter((each) => !each.shared && typesOf.get(each)!.includes(type));
      if (readers.length === 0 || type < from.type) continue;
      for await (const subjects of this.ofType(
        type === from.type ? from : { ...START, type },
        readers,
      ))
        yield { subjects, readers };
    }
    for (const [reader, types] of typesOf) {
      if (!reader.shared || types.length === 0) continue;
      for await (const subjects of twins(this.tx, from, types, reader.shared))
        yield { subjects, readers: [reader] };
    }
  }

  private typesOf(reader: Reading): string[] {
    // Without a read group there is nothing to pair, and the biospecimens need not be read.
    if (reader.needs === 'fixedPairs' && !this.totals.read_group) return [];
    return reader.types(this.dictionary).filter((type) => this.totals[type]);
  }

  private async *ofType(from: RecordReference, readers: Reading[]): AsyncGenerator<Subject[]> {
    const { tx, dictionary } = this;
    const below = readers.flatMap((reader) => reader.below?.(dictionary) ?? []);
    const needs = new Set(readers.map((reader) => reader.needs));
    const descent = descentTo(dictionary, this.totals, from.type, below);
    for await (const subjects of families(tx, from, descent)) {
      if (needs.has('fixedPairs')) await addFixedPairs(tx, subjects);
      if (needs.has('bam')) await this.files.add(tx, subjects, dictionary);
      else if (needs.has('bytes')) await this.files.add(tx, subjects);
      yield subjects;
    }
  }
}
