import { Injectable } from '@nestjs/common';
import type { Dictionary } from '#dictionary';
import { ObjectStore } from '#platform';
import type { ProjectTransaction } from '#platform';
import { rowCount } from '../changesets/changeset.entity.js';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { Decision } from '../changesets/decision.js';
import { liveRecords, newestCommit } from '../commits/commit.entity.js';
import { makeCommit } from '../commits/make-commit.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { LedgerEntity } from '../dictionaries/dictionary.entity.js';
import { MOST_LEDGER_FINDINGS } from './atomic-request.js';
import type { AtomicChangeset } from './atomic-request.js';
import { checkDataset, likelyRepeats } from './dataset-checks.js';
import { GraphCommits } from './graph-commits.js';

/** Commits records that hang together: all of them, or none. */
@Injectable()
export class AtomicCommits {
  constructor(
    private readonly dictionaries: DictionaryStore,
    private readonly objects: ObjectStore,
    private readonly graphs: GraphCommits,
  ) {}

  /** The caller holds the ledger's lock, and records the commit. */
  async carryOut(
    tx: ProjectTransaction,
    request: AtomicChangeset,
    chunks: StagedChunkEntity[],
  ): Promise<Decision> {
    const dictionary = await this.dictionaries.load(tx, request.atomic.dictionaries[0]!);
    await tx.run('SAVEPOINT atomic');
    const decision = await (dictionary.graph
      ? this.graphs.write(tx, request, chunks)
      : this.writeDataset(tx, request, chunks, dictionary));
    const isKept = !decision.failure && request.action !== 'discard';
    await tx.run(isKept ? 'RELEASE atomic' : 'ROLLBACK TO atomic; RELEASE atomic');
    return {
      failure: decision.failure,
      commit: isKept ? decision.commit : undefined,
      findings: withinLimit(decision.findings ?? []),
    };
  }

  /** The checks see the dataset as it would be, so the records are written first. */
  private async writeDataset(
    tx: ProjectTransaction,
    request: AtomicChangeset,
    chunks: StagedChunkEntity[],
    dictionary: Dictionary,
  ): Promise<Decision> {
    const { manager, projectId } = tx;
    const { dictionaries, load } = request.atomic;
    if (load)
      await manager.update(LedgerEntity, { projectId }, { dictionaryHash: dictionaries[0] });
    const { dictionaryHash } = await manager.findOneByOrFail(LedgerEntity, { projectId });
    if (dictionaries.some((hash) => hash !== dictionaryHash))
      return { failure: 'dictionary_changed' };

    const replaces = load ? load !== 'append' : request.action === 'replace';
    const allowsEmpty = request.allow_empty || liveRecords(await newestCommit(tx)) === 0;
    const made = await makeCommit(
      tx,
      { ...request, allow_empty: allowsEmpty },
      replaces ? 'replace' : 'update',
      chunks.filter(rowCount),
      this.objects,
      this.dictionaries,
    );
    if ('failure' in made) return made;
    const findings = await checkDataset(tx, dictionary, made, load === 'append');
    if (findings.length > 0) return { failure: 'invalid_records', findings };
    const warnings = load === 'append' ? likelyRepeats(dictionary, made) : [];
    return { commit: made.commit, findings: warnings };
  }
}

function withinLimit(findings: NonNullable<Decision['findings']>): Decision['findings'] {
  if (findings.length <= MOST_LEDGER_FINDINGS) return findings;
  const errorsFirst = findings.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const { submission, severity } = errorsFirst[MOST_LEDGER_FINDINGS]!;
  const message = `The checks across records stopped at ${MOST_LEDGER_FINDINGS} findings. There are more.`;
  return [
    { submission, severity, code: 'more_findings', message },
    ...errorsFirst.slice(0, MOST_LEDGER_FINDINGS),
  ];
}
