import { Injectable } from '@nestjs/common';
import { topics } from '#contracts';
import type { ChunkCounts, ChunkReference } from '#contracts';
import { Consumers, Database, Outbox } from '#platform';
import type { StagedChunkEntity } from './changeset.entity.js';
import { ChunkRemoval } from './chunk-removal.js';

const IS_RETRY = 'first.counts IS NULL AND NOT first.closed AND excluded.attempt > first.attempt';

/**
 * Stages validated chunks. The first word on a chunk is final, so intake and the ledger agree.
 * Only a failure can be replaced, by a later attempt that intake has asked for.
 */
@Injectable()
export class ChunksConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly removal: ChunkRemoval,
  ) {
    consumers.on(topics.validated, (message) => this.settle(message, message.counts));
    consumers.onDeadLetter(topics.chunks, (message) => this.settle(message, null));
    consumers.onDeadLetter(topics.validated, (message) => this.settle(message, null));
  }

  private async settle(
    { project, submission, chunk, attempt, operations, folder }: ChunkReference,
    counts: ChunkCounts | null,
  ): Promise<void> {
    const closed = await this.database.inProject(project, async (tx) => {
      const [staged] = await tx.rows<Pick<StagedChunkEntity, 'counts' | 'attempt' | 'closed'>>(
        // A repeat returns the first outcome, to be sent again.
        `INSERT INTO staged_chunks AS first (project_id, submission, chunk, folder, counts, attempt, closed)
         VALUES ($1, $2, $3, $4, $5, $6, false)
         ON CONFLICT (project_id, submission, chunk) DO UPDATE SET
           counts = CASE WHEN ${IS_RETRY} THEN excluded.counts ELSE first.counts END,
           attempt = greatest(first.attempt, excluded.attempt)
         RETURNING counts, attempt, closed`,
        [project, submission, chunk, folder, counts, attempt],
      );
      await this.outbox.send(tx, topics.chunkResults, {
        project,
        submission,
        chunk,
        operations,
        folder,
        attempt: staged!.attempt,
        counts: staged!.counts,
      });
      return staged!.closed;
    });
    // A worker with a late copy of the message may have written its objects again.
    if (closed) this.removal.start([folder]);
  }
}
