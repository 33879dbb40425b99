import { Injectable } from '@nestjs/common';
import { chunkObject, envelope, topics } from '#contracts';
import type { ChunkCounts, ChunkReceived } from '#contracts';
import { Consumers, Metrics, MissingObject, ObjectStore, Transport, currentTrace } from '#platform';
import { CheckerPool } from './checker-pool.js';

@Injectable()
export class ChunksConsumer {
  private readonly countChecked: ReturnType<Metrics['counter']>;

  constructor(
    consumers: Consumers,
    private readonly transport: Transport,
    private readonly objects: ObjectStore,
    private readonly pool: CheckerPool,
    metrics: Metrics,
  ) {
    this.countChecked = metrics.counter(
      'accession_operations_checked_total',
      'Operations that were checked against a dictionary.',
      [{ result: 'passed' }, { result: 'failed' }],
    );
    consumers.on(topics.chunks, (message) => this.validate(message));
  }

  /** No outbox is needed: the chunk's own message is acknowledged only after this one is sent. */
  private async validate(message: ChunkReceived): Promise<void> {
    const { project, submission, chunk, attempt, operations, folder } = message;
    const counts = await this.checkAndStore(message);
    await this.transport.publish([
      envelope(
        topics.validated,
        { project, submission, chunk, attempt, operations, folder, counts },
        currentTrace(),
      ),
    ]);
  }

  private async checkAndStore(message: ChunkReceived): Promise<ChunkCounts | null> {
    try {
      const operations = await this.objects.get(chunkObject(message, 'operations'));
      const { counts, parts } = await this.pool.check(message, operations);
      await Promise.all(
        parts.map(([part, bytes]) => this.objects.put(chunkObject(message, part), bytes)),
      );
      const passed = counts.puts + counts.deletes;
      this.countChecked(passed, { result: 'passed' });
      this.countChecked(message.operations - passed, { result: 'failed' });
      return counts;
    } catch (error) {
      // Most often a late copy of a message whose submission is closed. The ledger can tell.
      if (error instanceof MissingObject) return null;
      throw error;
    }
  }
}
