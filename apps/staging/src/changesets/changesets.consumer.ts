import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { fromRanges, topics } from '#contracts';
import type { ChangesetRequested } from '#contracts';
import { Consumers, Database, ObjectStore, Outbox } from '#platform';
import type { ProjectTransaction } from '#platform';
import { CommitRecorder } from '../commits/commit-recorder.js';
import { liveRecords } from '../commits/commit.entity.js';
import { makeCommit } from '../commits/make-commit.js';
import type { NewCommit } from '../commits/next-commit.js';
import { lockLedger } from '../ledger.js';
import { QueuedTransactions } from '../transactions/queued-transactions.js';
import { abandonTransactions } from '../transactions/transaction-log.js';
import { ChangesetEntity, StagedChunkEntity, rowCount } from './changeset.entity.js';
import type { ChangesetOutcome } from './changeset.entity.js';
import { ChunkRemoval } from './chunk-removal.js';

/** Intake asks for one changeset of a project at a time, once all of its chunks are staged. */
@Injectable()
export class ChangesetsConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
    private readonly removal: ChunkRemoval,
    private readonly recorder: CommitRecorder,
    private readonly transactions: QueuedTransactions,
  ) {
    consumers.on(topics.changesets, (request) => this.carryOut(request));
    consumers.onDeadLetter(topics.changesets, (request) =>
      this.settle(request, async (tx) => {
        if (request.transaction) await abandonTransactions(tx, request.transaction);
        return { failure: 'processing_failed', commit: null };
      }),
    );
  }

  private async carryOut(request: ChangesetRequested): Promise<void> {
    await this.settle(request, (tx) => this.apply(tx, request));
    const chunks = await this.database.inProject(request.project, ({ manager }) =>
      manager.findBy(StagedChunkEntity, { ...chunksOf(request), closed: true }),
    );
    this.removal.start(chunks.map(({ folder }) => folder));
  }

  /** A repeated request is given the first answer again. */
  private async settle(
    { project, changeset: id }: ChangesetRequested,
    decide: (tx: ProjectTransaction) => Promise<ChangesetOutcome>,
  ): Promise<void> {
    await this.database.inProject(project, async (tx) => {
      await lockLedger(tx);
      const earlier = await tx.manager.findOneBy(ChangesetEntity, { id });
      const outcome = earlier?.outcome ?? (await decide(tx));
      if (!earlier) await tx.manager.insert(ChangesetEntity, { id, projectId: project, outcome });
      await this.outbox.send(tx, topics.changesetResults, { project, changeset: id, ...outcome });
    });
  }

  private async apply(
    tx: ProjectTransaction,
    request: ChangesetRequested,
  ): Promise<ChangesetOutcome> {
    const { action, transaction } = request;
    const chunks = await tx.manager.find(StagedChunkEntity, {
      where: chunksOf(request),
      order: { submission: 'ASC', chunk: 'ASC' },
    });
    let commit: NewCommit | undefined;
    if (transaction) {
      commit = await this.transactions.carryOut(tx, transaction, request, chunks);
    } else if (action !== 'discard') {
      commit = await makeCommit(tx, request, action, chunks.filter(rowCount), this.objects);
      if (!commit) return { failure: 'empty_replace', commit: null };
    }
    await tx.manager.update(StagedChunkEntity, chunksOf(request), { closed: true });
    if (!commit) return { failure: null, commit: null };
    await this.recorder.record(tx, commit);
    return { failure: null, commit: { number: commit.number, live_records: liveRecords(commit) } };
  }
}

function chunksOf({
  project,
  submissions,
}: ChangesetRequested): FindOptionsWhere<StagedChunkEntity> {
  return { projectId: project, submission: Any(fromRanges(submissions)) };
}
