import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { fromRanges, topics } from '#contracts';
import type { ChangesetRequested } from '#contracts';
import { Consumers, Database, Metrics, ObjectStore, Outbox, Signals } from '#platform';
import type { ProjectTransaction } from '#platform';
import { commitMessage } from '../commits/commit.dto.js';
import { liveRecords } from '../commits/commit.entity.js';
import { CHANGE_KINDS, makeCommit } from '../commits/make-commit.js';
import { lockLedger } from '../ledger.js';
import { ChangesetEntity, StagedChunkEntity, rowCount } from './changeset.entity.js';
import type { ChangesetOutcome } from './changeset.entity.js';
import { ChunkRemoval } from './chunk-removal.js';

/** Intake asks for one changeset of a project at a time, once all of its chunks are staged. */
@Injectable()
export class ChangesetsConsumer {
  private readonly countCommitted: ReturnType<Metrics['counter']>;

  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
    private readonly removal: ChunkRemoval,
    private readonly signals: Signals,
    metrics: Metrics,
  ) {
    this.countCommitted = metrics.counter(
      'accession_records_committed_total',
      'Records that commits applied.',
      CHANGE_KINDS.map((change) => ({ change })),
    );
    consumers.on(topics.changesets, (request) => this.carryOut(request));
    consumers.onDeadLetter(topics.changesets, (request) =>
      this.settle(request, () => ({ failure: 'processing_failed', commit: null })),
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
    decide: (tx: ProjectTransaction) => ChangesetOutcome | Promise<ChangesetOutcome>,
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
    const outcome: ChangesetOutcome = { failure: null, commit: null };
    if (request.action !== 'discard') {
      const chunks = await tx.manager.find(StagedChunkEntity, {
        where: chunksOf(request),
        order: { submission: 'ASC', chunk: 'ASC' },
      });
      const commit = await makeCommit(
        tx,
        request,
        request.action,
        chunks.filter(rowCount),
        this.objects,
      );
      if (!commit) return { failure: 'empty_replace', commit: null };
      await this.outbox.send(tx, topics.commits, commitMessage(commit));
      await this.signals.announce(tx);
      for (const change of CHANGE_KINDS)
        tx.afterCommit(() => this.countCommitted(commit[change], { change }));
      outcome.commit = { number: commit.number, live_records: liveRecords(commit) };
    }
    await tx.manager.update(StagedChunkEntity, chunksOf(request), { closed: true });
    return outcome;
  }
}

function chunksOf({
  project,
  submissions,
}: ChangesetRequested): FindOptionsWhere<StagedChunkEntity> {
  return { projectId: project, submission: Any(fromRanges(submissions)) };
}
