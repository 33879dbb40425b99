import { Injectable } from '@nestjs/common';
import { topics } from '#contracts';
import type { ChunkCounts, ChunkReference } from '#contracts';
import { Consumers, Database, ObjectStore, Outbox } from '#platform';
import type { StagedChunkEntity } from './changeset.entity.js';

/** Stages validated chunks. The first word on a chunk is final, so intake and the ledger agree. */
@Injectable()
export class ChunksConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
  ) {
    consumers.on(topics.validated, (message) => this.settle(message, message.counts));
    consumers.onDeadLetter(topics.chunks, (message) => this.settle(message, null));
    consumers.onDeadLetter(topics.validated, (message) => this.settle(message, null));
  }

  private async settle(
    { project, submission, chunk, operations, folder }: ChunkReference,
    counts: ChunkCounts | null,
  ): Promise<void> {
    const closed = await this.database.inProject(project, async (tx) => {
      const [staged] = await tx.rows<Pick<StagedChunkEntity, 'counts' | 'closed'>>(
        // The update changes nothing. It makes a repeat return the first outcome, to be sent again.
        `INSERT INTO staged_chunks AS first (project_id, submission, chunk, folder, counts, closed)
         VALUES ($1, $2, $3, $4, $5, false)
         ON CONFLICT (project_id, submission, chunk) DO UPDATE SET folder = first.folder
         RETURNING counts, closed`,
        [project, submission, chunk, folder, counts],
      );
      await this.outbox.send(tx, topics.chunkResults, {
        project,
        submission,
        chunk,
        operations,
        folder,
        counts: staged!.counts,
      });
      return staged!.closed;
    });
    // A worker with a late copy of the message may have written its objects again.
    if (closed) await this.objects.removeFolder(folder);
  }
}
