import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { chunkObject, encodeOperations, topics } from '#contracts';
import type { Finding, Operation } from '#contracts';
import { Database, Idempotency, ObjectStore, Outbox } from '#platform';
import type { Actor, ProjectTransaction, Tenant } from '#platform';
import { ChangesetQueue, lockStaging } from '../changesets/changeset-queue.js';
import { IntakeSettings } from '../intake-settings.js';
import { laneFor } from '../lanes.js';
import { chunkMessages } from './chunk-messages.js';
import { ON_RECEIPT, storeFindings } from './findings.js';
import { SubmissionEntity } from './submission.entity.js';

/** What a front door makes of a request. */
export interface NewSubmission {
  operations: Operation[];
  /** The content hash of the dictionary to check against. */
  dictionary: string;
  warnings: Finding[];
  dryRun: boolean;
}

@Injectable()
export class SubmissionReceiver {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly outbox: Outbox,
    private readonly idempotency: Idempotency,
    private readonly queue: ChangesetQueue,
    private readonly settings: IntakeSettings,
  ) {}

  /** When this returns, the submission is durable and will be processed. */
  async receive({ project, actor }: Tenant, request: NewSubmission): Promise<SubmissionEntity> {
    const folder = `submissions/${project.id}/${randomUUID()}`;
    let registered = false;
    try {
      await this.storeChunks(folder, request.operations);
      return await this.database.inProject(project.id, async (tx) => {
        const id = await this.idempotency.once(tx, actor, () => {
          registered = true;
          return this.register(tx, actor, request, folder);
        });
        return tx.manager.findOneByOrFail(SubmissionEntity, { id });
      });
    } finally {
      // Once registering has begun the chunks stay: a lost connection can hide a commit.
      if (!registered) await this.objects.removeFolder(folder);
    }
  }

  private async storeChunks(folder: string, operations: Operation[]): Promise<void> {
    const size = this.settings.chunkOperations;
    const writes = Array.from({ length: Math.ceil(operations.length / size) }, (_, chunk) =>
      this.objects.put(
        chunkObject({ folder, chunk }, 'operations'),
        encodeOperations(operations.slice(chunk * size, (chunk + 1) * size)),
      ),
    );
    // None may still be writing when a failure has the folder removed.
    await Promise.allSettled(writes);
    await Promise.all(writes);
  }

  private async register(
    tx: ProjectTransaction,
    actor: Actor,
    request: NewSubmission,
    folder: string,
  ): Promise<number> {
    const { manager, projectId } = tx;
    await lockStaging(tx);
    const now = new Date();
    const number = ((await manager.maximum(SubmissionEntity, 'number', { projectId })) ?? 0) + 1;
    const submission = manager.create(SubmissionEntity, {
      projectId,
      number,
      folder,
      chunkSize: this.settings.chunkOperations,
      dictionaryHash: request.dictionary,
      state: 'open',
      dryRun: request.dryRun,
      operations: request.operations.length,
      processed: 0,
      puts: 0,
      deletes: 0,
      lost: 0,
      errors: 0,
      warnings: request.warnings.length,
      submittedBy: actor.id,
      receivedAt: now,
      sentAt: now,
      stateChangedAt: now,
    });
    await manager.insert(SubmissionEntity, submission);
    await storeFindings(tx, number, ON_RECEIPT, request.warnings);
    if (request.dryRun) await this.queue.discard(tx, [submission], 'dry_run', actor.id);

    // By the project's whole backlog, so that many small submissions cannot fill the quick lane.
    const lane = laneFor(await backlogOf(tx));
    await this.outbox.send(tx, topics.chunks, ...chunkMessages(submission, lane));
    return submission.id;
  }
}

async function backlogOf(tx: ProjectTransaction): Promise<number> {
  const [row] = await tx.rows<{ backlog: string }>(
    'SELECT sum(operations - processed) AS backlog FROM submissions WHERE project_id = $1 AND processed < operations',
    [tx.projectId],
  );
  return Number(row?.backlog);
}
