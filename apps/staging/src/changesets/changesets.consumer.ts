import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { fromRanges, topics } from '#contracts';
import type { ChangesetFinished, ChangesetRequested } from '#contracts';
import { Consumers, Database, ObjectStore, Outbox } from '#platform';
import type { ProjectTransaction } from '#platform';
import { liveRecords } from '../commits/commit.entity.js';
import { makeCommit } from '../commits/make-commit.js';
import { ChangesetEntity, StagedChunkEntity } from './changeset.entity.js';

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
      this.settle(request, false, () => Promise.resolve(null)),
    );
  }

  private async carryOut(request: ChangesetRequested): Promise<void> {
    await this.settle(request, true, (tx) => this.apply(tx, request));
    const chunks = await this.database.inProject(request.project, ({ manager }) =>
      manager.findBy(StagedChunkEntity, { ...chunksOf(request), closed: true }),
    );
    for (const folder of new Set(chunks.map((chunk) => chunk.folder)))
      await this.objects.removeFolder(folder);
  }

  private async settle(
    { project, changeset }: ChangesetRequested,
    succeeded: boolean,
    work: (tx: ProjectTransaction) => Promise<ChangesetFinished['commit']>,
  ): Promise<void> {
    await this.database.inProject(project, async (tx) => {
      await tx.lock(`ledger ${project}`);
      if (await tx.manager.existsBy(ChangesetEntity, { id: changeset })) return;
      await tx.manager.insert(ChangesetEntity, { id: changeset, projectId: project, succeeded });
      await this.outbox.send(tx, topics.changesetResults, {
        project,
        changeset,
        succeeded,
        commit: await work(tx),
      });
    });
  }

  private async apply(
    tx: ProjectTransaction,
    request: ChangesetRequested,
  ): Promise<ChangesetFinished['commit']> {
    const chunks = await tx.manager.find(StagedChunkEntity, {
      where: chunksOf(request),
      order: { submission: 'ASC', chunk: 'ASC' },
    });
    await tx.manager.update(StagedChunkEntity, chunksOf(request), { closed: true });
    if (request.action === 'discard') return null;

    const staged = chunks.filter(({ lines }) => lines > 0);
    const commit = await makeCommit(tx, request, request.action, staged, this.objects);
    const { number, created, updated, deleted } = commit;
    await this.outbox.send(tx, topics.commits, {
      project: request.project,
      number,
      created,
      updated,
      deleted,
    });
    return { number, live_records: liveRecords(commit) };
  }
}

function chunksOf({
  project,
  submissions,
}: ChangesetRequested): FindOptionsWhere<StagedChunkEntity> {
  return { projectId: project, submission: Any(fromRanges(submissions)) };
}
