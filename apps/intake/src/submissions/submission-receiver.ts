import { Injectable } from '@nestjs/common';
import { chunkObject, topics } from '#contracts';
import { Actions, Database, Metrics, ObjectStore, Outbox } from '#platform';
import type { ProjectTransaction, Tenant } from '#platform';
import { BacklogLimits } from '../backlog/backlog-limits.js';
import { ChangesetQueue, lockStaging } from '../changesets/changeset-queue.js';
import { laneFor } from '../lanes.js';
import type { Translation } from '../translation/translate.js';
import { chunkMessages } from './chunk-messages.js';
import { ON_RECEIPT, storeFindings } from './findings.js';
import { insertSubmission, newSubmissionFolder } from './insert-submission.js';
import { SubmissionEntity } from './submission.entity.js';
import type { AtomicKind } from './submission.entity.js';

export interface NewSubmission extends Translation {
  /** The content hash of the dictionary to check against. */
  dictionary: string;
  atomic?: AtomicKind | null;
  dryRun: boolean;
  /** Makes it a transaction of its own. Enters it in the ledger's log, and returns its id there. */
  openTransaction?(): Promise<number>;
}

@Injectable()
export class SubmissionReceiver {
  readonly countReceived: (operations: number) => void;

  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly outbox: Outbox,
    private readonly actions: Actions,
    private readonly queue: ChangesetQueue,
    private readonly limits: BacklogLimits,
    metrics: Metrics,
  ) {
    this.countReceived = metrics.counter(
      'accession_operations_received_total',
      'Operations that were accepted for checking.',
    );
  }

  /** When this returns, the submission is durable and will be processed. */
  async receive(tenant: Tenant, request: NewSubmission): Promise<SubmissionEntity> {
    const { project, actor } = tenant;
    const folder = newSubmissionFolder(project.id);
    let registered = false;
    try {
      await this.storeChunks(folder, request.chunks);
      return await this.database.inProject(project.id, async (tx) => {
        let number = 0;
        const register = async (): Promise<number> => {
          const submission = await this.register(tx, tenant, request, folder);
          number = submission.number;
          registered = true;
          return submission.id;
        };
        const id = await this.actions.perform(tx, actor, register, () => ({
          action: 'submission.received',
          project: project.id,
          details: {
            submission: number,
            operations: request.operations,
            dry_run: request.dryRun,
          },
        }));
        return tx.manager.findOneByOrFail(SubmissionEntity, { id });
      });
    } finally {
      // Once registered the chunks stay, since a lost connection can hide a commit. The sweep decides.
      if (!registered) await this.objects.removeFolder(folder).catch(() => undefined);
    }
  }

  private async storeChunks(folder: string, chunks: Uint8Array[]): Promise<void> {
    const writes = chunks.map((content, chunk) =>
      this.objects.put(chunkObject({ folder, chunk }, 'operations'), content),
    );
    // None may still be writing when a failure has the folder removed.
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }

  private async register(
    tx: ProjectTransaction,
    tenant: Tenant,
    request: NewSubmission,
    folder: string,
  ): Promise<SubmissionEntity> {
    const { actor } = tenant;
    await lockStaging(tx);
    // Again, since many requests can pass the guard at once.
    const backlog = await this.limits.requireRoom(tx, tx.projectId);
    const submission = await insertSubmission(tx, tenant, {
      folder,
      chunkSize: request.chunkSize,
      dictionaryHash: request.dictionary,
      atomic: request.atomic ?? null,
      dryRun: request.dryRun,
      operations: request.operations,
      warnings: request.warnings.length,
    });
    await storeFindings(tx, submission.number, ON_RECEIPT, request.warnings);
    // Under our lock, so that the log's ids are in the order of the queue.
    const transactionId = await request.openTransaction?.();
    if (transactionId) {
      const changeset = { transactionId, allowEmpty: false, requestedBy: actor.id };
      await this.queue.enqueue(tx, [submission], { action: 'transaction', ...changeset });
    } else if (request.dryRun) {
      await this.queue.discard(tx, [submission], 'dry_run', actor.id);
    }

    // By the project's whole backlog, so that many small submissions cannot fill the quick lane.
    const lane = laneFor(backlog + submission.operations);
    await this.outbox.send(tx, topics.chunks, ...chunkMessages(submission, lane));
    tx.afterCommit(() => this.countReceived(submission.operations));
    return submission;
  }
}
