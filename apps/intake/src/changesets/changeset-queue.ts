import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Any, IsNull } from 'typeorm';
import { topics } from '#contracts';
import type { ChangesetFinished, LedgerFinding } from '#contracts';
import { Outbox, Signals, Tracing, currentTrace } from '#platform';
import type { ProjectTransaction } from '#platform';
import { addLedgerFindings, forgetLedgerFindings } from '../submissions/findings.js';
import { SubmissionEntity, isProcessed } from '../submissions/submission.entity.js';
import { ChangesetEntity, isCommit } from './changeset.entity.js';
import type { Discard, Failure } from './changeset.entity.js';
import { commitObstacle, failure } from './commit-failures.js';
import { ledgerRequest } from './ledger-request.js';

export type ChangesetRequest = Pick<
  ChangesetEntity,
  'action' | 'allowEmpty' | 'requestedBy' | 'transactionId'
>;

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
    private readonly tracing: Tracing,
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
      requestedAt: new Date(),
      trace: currentTrace() ?? null,
    });
    for (const { number, atomic, commitFailure } of isCommit(request.action) ? submissions : [])
      if (atomic && commitFailure) await forgetLedgerFindings(tx, number);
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
    action: Discard,
    requestedBy: string,
  ): Promise<string> {
    const changesetId = await this.enqueue(tx, submissions, {
      action,
      allowEmpty: false,
      requestedBy,
    });
    const state = action === 'expire' ? 'expired' : 'rejected';
    await tx.manager.update(
      SubmissionEntity,
      { changesetId },
      { state, stateChangedAt: new Date() },
    );
    return changesetId;
  }

  /** Turns a changeset that the ledger has not been sent into a withdrawal. False if it is too late. */
  async callOff(tx: ProjectTransaction, id: string): Promise<boolean> {
    const where = { id, status: 'pending', sentAt: IsNull() } as const;
    const { affected } = await tx.manager.update(ChangesetEntity, where, { action: 'withdraw' });
    if (affected) await closeAsRejected(tx, id);
    return Boolean(affected);
  }

  /** Nothing can be done with them, and they would stand in the way of every commit. */
  async withdrawUnreadable(tx: ProjectTransaction): Promise<void> {
    const unreadable = (await stagingArea(tx)).filter((each) => each.unreadable);
    if (unreadable[0]) await this.discard(tx, unreadable, 'withdraw', unreadable[0].submittedBy);
  }

  async finish(
    tx: ProjectTransaction,
    result: ChangesetFinished,
    findings: LedgerFinding[],
  ): Promise<void> {
    const { changeset: id, commit } = result;
    const changeset = await tx.manager.findOneBy(ChangesetEntity, { id, status: 'pending' });
    if (!changeset) return;
    const blamed = await addLedgerFindings(tx, findings);
    if (!commit && (changeset.transactionId || !result.failure)) await closeAsRejected(tx, id);
    if (result.failure) {
      const cause = failure(result.failure, blamed);
      if (changeset.action === 'dry_run') await noteFailedDryRun(tx, id, cause);
      await this.fail(tx, changeset, cause);
    } else {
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
    }
    await this.signals.announce(tx);
    await this.advance(tx);
  }

  async advance(tx: ProjectTransaction): Promise<void> {
    const where = { projectId: tx.projectId, status: 'pending' } as const;
    const head = await tx.manager.findOne(ChangesetEntity, { where, order: { number: 'ASC' } });
    if (head && !head.sentAt) await this.dispatch(tx, head);
  }

  /** Sends the first changeset of the queue, if it is ready. */
  async dispatch(tx: ProjectTransaction, head: ChangesetEntity): Promise<void> {
    const submissions = await tx.manager.findBy(SubmissionEntity, { changesetId: head.id });
    if (!submissions.every(isProcessed)) return;
    const obstacle = commitObstacle(head, submissions);
    if (obstacle) {
      await this.fail(tx, head, obstacle);
      await this.signals.announce(tx);
      return this.advance(tx);
    }
    await tx.manager.update(ChangesetEntity, { id: head.id }, { sentAt: new Date() });
    const request = ledgerRequest(head, submissions, await liveRecords(tx, head));
    const span = { parent: head.trace, links: submissions.map(({ trace }) => trace) };
    await this.tracing.within('dispatch changeset', span, () =>
      this.outbox.send(tx, topics.changesets, request),
    );
  }

  /**
   * A failed commit's submissions go back to the staging area, or into a reject that came after.
   * Later commits fail with it: otherwise a retry would put older values over newer ones.
   */
  private async fail(tx: ProjectTransaction, head: ChangesetEntity, cause: Failure): Promise<void> {
    const { manager, projectId } = tx;
    if (head.action === 'load') await closeAsRejected(tx, head.id, cause);
    const pending = await manager.findBy(ChangesetEntity, { projectId, status: 'pending' });
    const now = new Date();
    for (const { id, number } of isCommit(head.action)
      ? pending.filter(({ action }) => isCommit(action))
      : [head]) {
      const reason = id === head.id ? cause : failure('earlier_commit_failed');
      const reject = pending.find((each) => each.action === 'reject' && each.number > number);
      await manager.update(
        ChangesetEntity,
        { id },
        { status: 'failed', failure: reason, finishedAt: now },
      );
      await manager.update(
        SubmissionEntity,
        { changesetId: id, state: 'open' },
        {
          changesetId: reject?.id ?? null,
          commitFailure: reason.message,
          ...(reject && { state: 'rejected', stateChangedAt: now }),
        },
      );
    }
    await this.withdrawUnreadable(tx);
  }
}

/** It would otherwise seem to have passed. */
async function noteFailedDryRun(tx: ProjectTransaction, id: string, cause: Failure): Promise<void> {
  const { number, atomic, errors } = await tx.manager.findOneByOrFail(SubmissionEntity, {
    changesetId: id,
  });
  if (atomic && errors === 0)
    await addLedgerFindings(tx, [{ ...cause, severity: 'error', submission: number }]);
}

/** For submissions that are not committed, and have no staging area to go back to. */
async function closeAsRejected(
  { manager }: ProjectTransaction,
  id: string,
  cause?: Failure,
): Promise<void> {
  await manager.update(
    SubmissionEntity,
    { changesetId: id, state: 'open' },
    { state: 'rejected', stateChangedAt: new Date(), commitFailure: cause?.message ?? null },
  );
}

/** Only a replace has to look at them. */
async function liveRecords(
  { manager, projectId }: ProjectTransaction,
  { action }: ChangesetEntity,
): Promise<number> {
  if (action !== 'replace' && action !== 'load') return 0;
  const last = await manager.findOne(ChangesetEntity, {
    where: { projectId, status: 'committed' },
    order: { number: 'DESC' },
  });
  return last?.liveRecords ?? 0;
}
