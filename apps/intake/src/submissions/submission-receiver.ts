import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { chunkObject, encodeOperations, topics } from '#contracts';
import type { Finding, Operation } from '#contracts';
import { Database, Idempotency, ObjectStore, Outbox } from '#platform';
import type { Actor, ProjectTransaction, Tenant } from '#platform';
import { ChangesetQueue, lockStaging } from '../changesets/changeset-queue.js';
import { IntakeSettings } from '../intake-settings.js';
import { laneFor } from '../lanes.js';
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

interface StoredChunks {
  folder: string;
  sizes: number[];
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
    const chunks = await this.storeChunks(project.id, request.operations);
    let registered = false;
    try {
      return await this.database.inProject(project.id, async (tx) => {
        const id = await this.idempotency.once(tx, actor, () => {
          registered = true;
          return this.register(tx, actor, request, chunks);
        });
        return tx.manager.findOneByOrFail(SubmissionEntity, { id });
      });
    } finally {
      // Once registering has begun the chunks stay: a lost connection can hide a commit.
      if (!registered) await this.objects.removeFolder(chunks.folder);
    }
  }

  private async storeChunks(projectId: number, operations: Operation[]): Promise<StoredChunks> {
    const folder = `submissions/${projectId}/${randomUUID()}`;
    const size = this.settings.chunkOperations;
    const slices = Array.from({ length: Math.ceil(operations.length / size) }, (_, chunk) =>
      operations.slice(chunk * size, (chunk + 1) * size),
    );
    await Promise.all(
      slices.map((slice, chunk) =>
        this.objects.put(chunkObject({ folder, chunk }, 'operations'), encodeOperations(slice)),
      ),
    );
    return { folder, sizes: slices.map(({ length }) => length) };
  }

  private async register(
    tx: ProjectTransaction,
    actor: Actor,
    request: NewSubmission,
    { folder, sizes }: StoredChunks,
  ): Promise<number> {
    const { manager, projectId } = tx;
    await lockStaging(tx);
    const now = new Date();
    const number = ((await manager.maximum(SubmissionEntity, 'number', { projectId })) ?? 0) + 1;
    const submission = manager.create(SubmissionEntity, {
      projectId,
      number,
      folder,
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
      stateChangedAt: now,
    });
    await manager.insert(SubmissionEntity, submission);
    await storeFindings(tx, number, ON_RECEIPT, request.warnings);
    if (request.dryRun) await this.queue.discard(tx, [submission], 'rejected', actor.id);

    const common = {
      project: projectId,
      submission: number,
      folder,
      // By the project's whole backlog, so that many small submissions cannot fill the quick lane.
      lane: laneFor(await backlogOf(tx)),
      dictionary: request.dictionary,
      received_at: now.toISOString(),
    };
    await this.outbox.send(
      tx,
      topics.chunks,
      ...sizes.map((operations, chunk) => ({ ...common, chunk, operations })),
    );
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
