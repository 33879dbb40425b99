import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any, IsNull, Not } from 'typeorm';
import { toRanges, topics } from '#contracts';
import type { ChangesetFinished } from '#contracts';
import { Outbox, Signals } from '#platform';
import type { ProjectTransaction } from '#platform';
import { laneFor } from '../lanes.js';
import { SubmissionEntity, isProcessed, passedCount } from '../submissions/submission.entity.js';
import { ChangesetEntity } from './changeset.entity.js';
import type { Failure } from './changeset.entity.js';
import { commitObstacle } from './commit-obstacle.js';

export type ChangesetRequest = Pick<ChangesetEntity, 'action' | 'allowEmpty' | 'requestedBy'>;

const LEDGER_FAILURE: Failure = {
  code: 'processing_failed',
  message: 'It failed on our side and changed nothing. Try again.',
};
const EARLIER_FAILURE: Failure = {
  code: 'earlier_commit_failed',
  message: 'A commit that was asked for before this one failed.',
};

/** Orders all that happens to one project's submissions and changesets. */
export function lockStaging(tx: ProjectTransaction): Promise<void> {
  return tx.lock(`staging ${tx.projectId}`);
}

export function stagingArea({
  manager,
  projectId,
}: ProjectTransaction): Promise<SubmissionEntity[]> {
  return manager.find(SubmissionEntity, {
    where: { projectId, changesetId: IsNull() },
    order: { number: 'ASC' },
  });
}

/**
 * Sends a project's changesets to the ledger one at a time, each when all of its submissions
 * are processed. So the order in which messages arrive can never matter.
 * Every method needs `lockStaging` to be held.
 */
@Injectable()
export class ChangesetQueue {
  constructor(
    private readonly outbox: Outbox,
    private readonly signals: Signals,
  ) {}

  /** Returns the new changeset's id. */
  async enqueue(
    tx: ProjectTransaction,
    submissions: SubmissionEntity[],
    request: ChangesetRequest,
  ): Promise<string> {
    const { manager, projectId } = tx;
    const id = randomUUID();
    const number = ((await manager.maximum(ChangesetEntity, 'number', { projectId })) ?? 0) + 1;
    await manager.insert(ChangesetEntity, {
      ...request,
      id,
      projectId,
      number,
      status: 'pending',
      dispatched: false,
      requestedAt: new Date(),
    });
    await manager.update(
      SubmissionEntity,
      { id: Any(submissions.map((each) => each.id)) },
      { changesetId: id, commitFailure: null },
    );
    await this.advance(tx);
    return id;
  }

  /** The submissions close at once. Their chunks are removed when their turn comes. */
  async discard(
    tx: ProjectTransaction,
    submissions: SubmissionEntity[],
    state: 'rejected' | 'expired',
    requestedBy: string,
  ): Promise<string> {
    const changesetId = await this.enqueue(tx, submissions, {
      action: 'discard',
      allowEmpty: false,
      requestedBy,
    });
    await tx.manager.update(
      SubmissionEntity,
      { changesetId },
      { state, stateChangedAt: new Date() },
    );
    return changesetId;
  }

  async finish(
    tx: ProjectTransaction,
    { changeset: id, succeeded, commit }: ChangesetFinished,
  ): Promise<void> {
    const changeset = await tx.manager.findOneBy(ChangesetEntity, { id, status: 'pending' });
    if (!changeset) return;
    if (succeeded) {
      const now = new Date();
      await tx.manager.update(
        ChangesetEntity,
        { id },
        {
          status: commit ? 'committed' : 'discarded',
          commitNumber: commit?.number ?? null,
          liveRecords: commit?.live_records ?? null,
          finishedAt: now,
        },
      );
      if (commit)
        await tx.manager.update(
          SubmissionEntity,
          { changesetId: id },
          { state: 'committed', stateChangedAt: now },
        );
    } else {
      await this.fail(tx, changeset, LEDGER_FAILURE);
    }
    await this.signals.announce(tx);
    await this.advance(tx);
  }

  async advance(tx: ProjectTransaction): Promise<void> {
    const { manager, projectId } = tx;
    const head = await manager.findOne(ChangesetEntity, {
      where: { projectId, status: 'pending' },
      order: { number: 'ASC' },
    });
    if (!head || head.dispatched) return;
    const submissions = await manager.findBy(SubmissionEntity, { changesetId: head.id });
    if (!submissions.every(isProcessed)) return;

    const obstacle = commitObstacle(head, submissions);
    if (obstacle) {
      await this.fail(tx, head, obstacle);
      return this.advance(tx);
    }
    const staged = submissions.reduce((sum, each) => sum + passedCount(each), 0);
    await manager.update(ChangesetEntity, { id: head.id }, { dispatched: true });
    await this.outbox.send(tx, topics.changesets, {
      project: projectId,
      lane: laneFor(staged + (head.action === 'replace' ? await liveRecords(tx) : 0)),
      changeset: head.id,
      action: head.action,
      submissions: toRanges(submissions.map(({ number }) => number)),
      requested_by: head.requestedBy,
    });
  }

  /**
   * A failed commit's submissions go back to the staging area. Later commits fail with it:
   * otherwise a retry would put older values over newer ones.
   */
  private async fail(
    { manager, projectId }: ProjectTransaction,
    changeset: ChangesetEntity,
    cause: Failure,
  ): Promise<void> {
    const failed =
      changeset.action === 'discard'
        ? [changeset]
        : await manager.findBy(ChangesetEntity, {
            projectId,
            status: 'pending',
            action: Not('discard'),
          });
    for (const { id } of failed) {
      const failure = id === changeset.id ? cause : EARLIER_FAILURE;
      await manager.update(
        ChangesetEntity,
        { id },
        { status: 'failed', failure, finishedAt: new Date() },
      );
      await manager.update(
        SubmissionEntity,
        { changesetId: id, state: 'open' },
        { changesetId: null, commitFailure: failure.message },
      );
    }
  }
}

async function liveRecords({ manager, projectId }: ProjectTransaction): Promise<number> {
  const last = await manager.findOne(ChangesetEntity, {
    where: { projectId, status: 'committed' },
    order: { number: 'DESC' },
  });
  return last?.liveRecords ?? 0;
}
