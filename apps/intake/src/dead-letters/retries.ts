import { Injectable } from '@nestjs/common';
import { In, MoreThan } from 'typeorm';
import { COMMIT_MODES, Refusal, fromRanges, topics } from '#contracts';
import type { ChangesetRequested, ChunkOutcome, DeadLetter, Topic } from '#contracts';
import { MissingObject, ObjectStore, Outbox } from '#platform';
import type { Actor, ProjectTransaction } from '#platform';
import { ChangesetQueue, lockStaging, stagingArea } from '../changesets/changeset-queue.js';
import { ChangesetEntity, isCommit } from '../changesets/changeset.entity.js';
import { unansweredChunks } from '../submissions/chunk-messages.js';
import { forgetFindings, readFindings, storeFindings } from '../submissions/findings.js';
import { requireSubmission } from '../submissions/submission-reader.js';

export function cannotRetry(reason: string): Refusal {
  return new Refusal('conflict', 'cannot_retry', `${reason} Dismiss the dead letter.`);
}

/**
 * Does a dead letter's work again. Its failure has been made visible and final by then, so
 * sending the same message would achieve nothing: the failure has to be taken back first.
 */
@Injectable()
export class Retries {
  constructor(
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
    private readonly queue: ChangesetQueue,
  ) {}

  async retry(tx: ProjectTransaction, letter: DeadLetter, actor: Actor): Promise<void> {
    const read = <Message>({ name, schema }: Topic<Message>): Message | undefined =>
      letter.topic === name ? schema.safeParse(letter.payload).data : undefined;
    await lockStaging(tx);
    const chunk = read(topics.chunks) ?? read(topics.validated);
    if (chunk) return this.checkAgain(tx, chunk.submission);
    const outcome = read(topics.chunkResults);
    if (outcome) return this.readFindingsAgain(tx, outcome);
    const request = read(topics.changesets);
    if (request) return this.commitAgain(tx, request, actor);
    const result = read(topics.changesetResults);
    if (result) return this.queue.finish(tx, result, []);
    throw cannotRetry('The message does not fit its schema.');
  }

  /** Every chunk of the submission that was lost, whichever letter it has. */
  private async checkAgain(tx: ProjectTransaction, number: number): Promise<void> {
    const submission = await requireSubmission(tx, number);
    if (submission.changesetId)
      throw cannotRetry(
        `Submission ${number} has left the staging area, so its submitter must send it again.`,
      );
    const lost = await tx.rows<{ chunk: number }>(
      `DELETE FROM chunk_results WHERE project_id = $1 AND submission = $2 AND chunk IN (
         SELECT chunk FROM findings WHERE project_id = $1 AND submission = $2 AND starts_with(finding, $3))
       RETURNING chunk`,
      [tx.projectId, number, '{"code":"processing_failed"'],
    );
    for (const { chunk } of lost) await forgetFindings(tx, number, chunk);
    submission.attempt++;
    submission.processed -= submission.lost;
    submission.errors -= lost.length;
    submission.lost = 0;
    submission.sentAt = new Date();
    await tx.manager.save(submission);
    await this.outbox.send(tx, topics.chunks, ...(await unansweredChunks(tx, submission)));
  }

  private async readFindingsAgain(tx: ProjectTransaction, outcome: ChunkOutcome): Promise<void> {
    const { submission: number, chunk, counts } = outcome;
    if (!counts) return this.checkAgain(tx, number);
    const submission = await requireSubmission(tx, number);
    const findings = await readFindings(this.objects, outcome).catch((error: unknown) => {
      throw error instanceof MissingObject ? cannotRetry('The findings are gone.') : error;
    });
    const forgotten = await forgetFindings(tx, number, chunk);
    await storeFindings(tx, number, chunk, findings);
    submission.errors += counts.errors - forgotten.errors;
    submission.warnings += counts.warnings - forgotten.warnings;
    await tx.manager.save(submission);
  }

  /** Commits just what the failed commit covered, and only where that overwrites nothing newer. */
  private async commitAgain(
    tx: ProjectTransaction,
    request: ChangesetRequested,
    actor: Actor,
  ): Promise<void> {
    const first = await tx.manager.findOneBy(ChangesetEntity, { id: request.changeset });
    if (!first || !isCommit(first.action) || first.status === 'committed')
      throw cannotRetry('Nothing is left to do.');
    if (first.status === 'pending') {
      const message = 'The failure is still being recorded. Try again in a moment.';
      throw new Refusal('conflict', 'still_processing', message);
    }
    const overtaken = await tx.manager.existsBy(ChangesetEntity, {
      projectId: tx.projectId,
      number: MoreThan(first.number),
      action: In(COMMIT_MODES),
      status: In(['pending', 'committed']),
    });
    const numbers = fromRanges(request.submissions);
    const oldest = (await stagingArea(tx)).slice(0, numbers.length);
    if (overtaken || oldest.map(({ number }) => number).join() !== numbers.join())
      throw cannotRetry('The project has committed or rejected since.');
    const { action, allowEmpty } = first;
    await this.queue.enqueue(tx, oldest, { action, allowEmpty, requestedBy: actor.id });
  }
}
