import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { fromRanges, topics } from '#contracts';
import type { ChangesetRequested } from '#contracts';
import { Consumers, Database, ObjectStore, Outbox } from '#platform';
import type { ProjectTransaction } from '#platform';
import { liveRecords } from '../commits/commit.entity.js';
import { makeCommit } from '../commits/make-commit.js';
import { ChangesetEntity, StagedChunkEntity, rowCount } from './changeset.entity.js';
import type { ChangesetOutcome } from './changeset.entity.js';

/** Intake asks for one changeset of a project at a time, once all of its chunks are staged. */
@Injectable()
export class ChangesetsConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
  ) {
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
    for (const folder of new Set(chunks.map((chunk) => chunk.folder)))
      await this.objects.removeFolder(folder);
  }

  /** A repeated request is given the first answer again. */
  private async settle(
    { project, changeset: id }: ChangesetRequested,
    decide: (tx: ProjectTransaction) => ChangesetOutcome | Promise<ChangesetOutcome>,
  ): Promise<void> {
    await this.database.inProject(project, async (tx) => {
      await tx.lock(`ledger ${project}`);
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
      const { number, created, updated, deleted } = commit;
      await this.outbox.send(tx, topics.commits, {
        project: request.project,
        number,
        created,
        updated,
        deleted,
      });
      outcome.commit = { number, live_records: liveRecords(commit) };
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
