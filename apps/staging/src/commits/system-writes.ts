import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { Properties, RecordReference } from '#contracts';
import { own } from '#dictionary';
import type { Dictionary } from '#dictionary';
import type { ProjectTransaction } from '#platform';
import type { LinkedRecord, RecordWrite } from '#rules';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { LiveGraph } from '../transactions/live-graph.js';
import { readStanding } from '../transactions/transaction-runner.js';
import { writeGraph } from '../transactions/write-graph.js';
import { CommitRecorder } from './commit-recorder.js';
import { countChanges, nextCommit } from './next-commit.js';

export interface Patch extends RecordReference {
  /** Null erases. Names that the type lacks are dropped. */
  set: Properties;
}

/** The server's own changes to a graph's records, such as a file's state. No rule or lock applies. */
@Injectable()
export class SystemWrites {
  constructor(
    private readonly dictionaries: DictionaryStore,
    private readonly recorder: CommitRecorder,
  ) {}

  /**
   * Makes one commit and gives its number, or undefined if no live record changes. The caller
   * holds the ledger's lock, and calls this last, because it takes the commit feed's lock.
   */
  async patch(
    tx: ProjectTransaction,
    actorId: string,
    patches: Patch[],
  ): Promise<number | undefined> {
    const { dictionaryHash, newest } = await readStanding(tx);
    if (!dictionaryHash) return undefined;
    const dictionary = await this.dictionaries.load(tx, dictionaryHash);
    const graph = new LiveGraph(tx, [...new Set(patches.map(({ type }) => type))]);
    const ids = patches.map(({ id }) => id);
    const writes = writesOf(dictionary, await graph.records(ids, []), patches);
    if (writes.length === 0) return undefined;

    const commit = nextCommit(newest, countChanges(writes), {
      projectId: tx.projectId,
      changesetId: randomUUID(),
      mode: 'update',
      submissions: [],
      dictionaryHash,
      committedBy: actorId,
    });
    await writeGraph(tx, dictionary, writes, graph.rowOf, commit);
    await this.recorder.record(tx, commit);
    return commit.number;
  }
}

function writesOf({ types }: Dictionary, live: LinkedRecord[], patches: Patch[]): RecordWrite[] {
  const patched = new Map(live.map(({ id, properties }) => [id, { ...properties }]));
  for (const { id, type, set } of patches) {
    const after = patched.get(id);
    for (const [name, value] of Object.entries(set)) {
      if (!after || value === undefined || !own(types[type]!.properties, name)) continue;
      if (value === null) delete after[name];
      else after[name] = value;
    }
  }
  const now = new Date().toISOString();
  return live
    .filter(({ id, properties }) => !isDeepStrictEqual(properties, patched.get(id)))
    .map(({ id, type, properties: before }, position) => {
      const after = { ...patched.get(id), updated_datetime: now };
      return { id, type, position, before, after };
    });
}
