import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { topics } from '#contracts';
import type { Fault, TableMap } from '#contracts';
import { Database, Outbox, Signals } from '#platform';
import type { ProjectTransaction } from '#platform';
import { ChangesetQueue, lockStaging } from '../changesets/changeset-queue.js';
import { IntakeSettings } from '../intake-settings.js';
import { laneFor } from '../lanes.js';
import { chunkMessage } from '../submissions/chunk-messages.js';
import { ON_RECEIPT, addFindings } from '../submissions/findings.js';
import { requireSubmission } from '../submissions/submission-reader.js';
import { SubmissionReceiver } from '../submissions/submission-receiver.js';
import { SubmissionEntity } from '../submissions/submission.entity.js';
import type { ReadChunk, ReadingResult } from './reading/read-upload.js';
import { UploadEntity } from './upload.entity.js';

// Enough to keep many workers busy, and little enough to leave the project room for other work.
const MOST_READ_AHEAD = 250_000;
const BYTES_PER_USUAL_OPERATION = 400;

/** Another replica has taken the upload up. */
export class HoldLost extends Error {}

const CALLED_OFF: Fault = {
  code: 'withdrawn',
  severity: 'error',
  message: 'The submission was withdrawn or rejected before all of its file had been read.',
};

/** Records how far the reading of an upload has come. Each step is one transaction. */
@Injectable()
export class ReadingProgress {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly queue: ChangesetQueue,
    private readonly signals: Signals,
    private readonly receiver: SubmissionReceiver,
    private readonly settings: IntakeSettings,
  ) {}

  submissionOf(upload: UploadEntity): Promise<SubmissionEntity> {
    return this.step(upload, {}, (_, submission) => Promise.resolve(submission));
  }

  async useDictionary(upload: UploadEntity, dictionaryHash: string): Promise<void> {
    await this.step(upload, {}, ({ manager }, { id }) =>
      manager.update(SubmissionEntity, { id }, { dictionaryHash }),
    );
  }

  /** Sends a stored chunk to be checked, or says why the reading must end. */
  addChunk(upload: UploadEntity, chunk: ReadChunk): Promise<Fault | undefined> {
    const { operations, content, share, tables } = chunk;
    const progress = { shareRead: share, tries: 0, ...tableColumns(tables) };
    return this.step(upload, progress, async (tx, submission) => {
      const obstacle = this.obstacleTo(submission, operations);
      if (obstacle) return obstacle;
      await tx.run(
        `UPDATE submissions SET operations = operations + $2, chunk_sizes = chunk_sizes || $2::integer, sent_at = now()
         WHERE id = $1`,
        [submission.id, operations],
      );
      const weight = Math.max(operations, content.length / BYTES_PER_USUAL_OPERATION);
      const lane = laneFor(submission.operations + weight + (await backlogOf(tx)) - operations);
      const message = chunkMessage(submission, submission.chunkSizes!.length, operations, lane);
      await this.outbox.send(tx, topics.chunks, message);
      tx.afterCommit(() => this.receiver.countReceived(operations));
      return undefined;
    });
  }

  /** A file is read no faster than it is checked. */
  async waitForRoom({ projectId }: UploadEntity, signal: AbortSignal): Promise<void> {
    const most = Math.min(MOST_READ_AHEAD, this.settings.maxProjectBacklog / 2);
    while ((await this.database.inProject(projectId, backlogOf)) > most)
      await setTimeout(200, undefined, { signal });
  }

  async finish(upload: UploadEntity, { findings, tables }: ReadingResult): Promise<void> {
    const error = findings.find(({ severity }) => severity === 'error');
    const ending = {
      status: 'ended',
      failure: error ? { code: error.code, message: error.message } : null,
      ...(!error && { shareRead: 1 }),
      ...tableColumns(tables),
    } as const;
    await this.step(upload, ending, async (tx, submission) => {
      const { id, number } = submission;
      await addFindings(tx, number, ON_RECEIPT, findings);
      if (upload.replaces && !error) await this.withdrawReplaced(tx, upload.replaces, submission);
      await tx.manager.update(SubmissionEntity, { id }, { reading: false, unreadable: !!error });
      if (error) await this.queue.withdrawUnreadable(tx);
      await this.queue.advance(tx);
      await this.signals.announce(tx);
    });
  }

  /**
   * A commit that was asked for meanwhile holds both, and waits for the later one.
   * The replaced file may never be read to its end, so what that was to replace goes too.
   */
  private async withdrawReplaced(
    tx: ProjectTransaction,
    first: number,
    { changesetId, state, submittedBy }: SubmissionEntity,
  ): Promise<void> {
    const { manager, projectId } = tx;
    for (let number: number | undefined = first; number && state === 'open';) {
      const replaced = await requireSubmission(tx, number);
      if (replaced.state === 'open' && replaced.changesetId === changesetId)
        await this.queue.discard(tx, [replaced], 'withdraw', submittedBy);
      const upload = await manager.findOneBy(UploadEntity, {
        projectId,
        submission: replaced.number,
      });
      number = upload?.replaces ?? undefined;
    }
  }

  private obstacleTo(submission: SubmissionEntity, more: number): Fault | undefined {
    const { state, pendingAction, atomic, operations } = submission;
    if (state !== 'open' && pendingAction !== 'dry_run') return CALLED_OFF;
    const limit = this.settings.maxTransactionEntities;
    if (atomic !== 'graph' || operations + more <= limit) return undefined;
    const message = `The file holds more than ${limit} linked records, which is the limit for one commit. Split it, parents first.`;
    return { code: 'too_many_operations', severity: 'error', message };
  }

  private step<Result>(
    { id, projectId, attempt, submission }: UploadEntity,
    changes: Partial<UploadEntity>,
    work: (tx: ProjectTransaction, submission: SubmissionEntity) => Promise<Result>,
  ): Promise<Result> {
    return this.database.inProject(projectId, async (tx) => {
      await lockStaging(tx);
      const held = { id, attempt, status: 'reading' } as const;
      const { affected } = await tx.manager.update(UploadEntity, held, { attempt, ...changes });
      if (!affected) throw new HoldLost();
      return work(tx, await requireSubmission(tx, submission!));
    });
  }
}

function tableColumns(tables: TableMap[] | undefined): Partial<UploadEntity> {
  const outline = tables?.map((table) => ({ ...table, columns: undefined }));
  return tables ? { tables, outline } : {};
}

async function backlogOf(tx: ProjectTransaction): Promise<number> {
  const [backlog] = await tx.rows<{ operations: number }>(
    `SELECT coalesce(sum(operations - processed), 0)::float8 AS operations FROM submissions
     WHERE project_id = $1 AND processed < operations`,
    [tx.projectId],
  );
  return backlog!.operations;
}
