import { Injectable } from '@nestjs/common';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import type { GraphReader, GuardedRecord } from '#rules';

/** It adds errors or warnings to the records' `faults`. It sees dry runs too, so it writes nothing. */
export type RecordGuard = (
  tx: ProjectTransaction,
  dictionary: Dictionary,
  records: GuardedRecord[],
  reader: GraphReader,
) => Promise<void>;

/** Checks that need the database, which every plan of a graph's writes makes before it decides. */
@Injectable()
export class RecordGuards {
  private readonly guards: RecordGuard[] = [];

  add(guard: RecordGuard): void {
    this.guards.push(guard);
  }

  async run(...given: Parameters<RecordGuard>): Promise<void> {
    for (const guard of this.guards) await guard(...given);
  }
}
