import { Injectable } from '@nestjs/common';
import { chunkObject, envelope, topics } from '#contracts';
import type { ChunkCounts, ChunkReceived } from '#contracts';
import { Consumers, MissingObject, ObjectStore, Transport } from '#platform';
import { CheckerPool } from './checker-pool.js';

@Injectable()
export class ChunksConsumer {
  constructor(
    consumers: Consumers,
    private readonly transport: Transport,
    private readonly objects: ObjectStore,
    private readonly pool: CheckerPool,
  ) {
    consumers.on(topics.chunks, (message) => this.validate(message));
  }

  /** No outbox is needed: the chunk's own message is acknowledged only after this one is sent. */
  private async validate(message: ChunkReceived): Promise<void> {
    const { project, submission, chunk, operations, folder } = message;
    const counts = await this.checkAndStore(message);
    await this.transport.publish([
      envelope(topics.validated, { project, submission, chunk, operations, folder, counts }),
    ]);
  }

  private async checkAndStore(message: ChunkReceived): Promise<ChunkCounts | null> {
    try {
      const operations = await this.objects.get(chunkObject(message, 'operations'));
      const { counts, parts } = await this.pool.check(message, operations);
      await Promise.all(
        parts.map(([part, bytes]) => this.objects.put(chunkObject(message, part), bytes)),
      );
      return counts;
    } catch (error) {
      // Most often a late copy of a message whose submission is closed. The ledger can tell.
      if (error instanceof MissingObject) return null;
      throw error;
    }
  }
}
