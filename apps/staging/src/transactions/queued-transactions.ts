import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { chunkObject } from '#contracts';
import type { ChangesetRequested, ChunkPart, Finding, TransactionRequest } from '#contracts';
import { MS_PER_DAY } from '#formats';
import { Database, Lifetime, ObjectStore } from '#platform';
import type { ProjectTransaction } from '#platform';
import type { Draft } from '#rules';
import type { StagedChunkEntity } from '../changesets/changeset.entity.js';
import type { NewCommit } from '../commits/next-commit.js';
import { lockReason } from '../life/project-life.js';
import {
  abandonOlderThan,
  abandonTransactions,
  endEntry,
  endWithError,
  markCommitted,
} from './transaction-log.js';
import { TransactionRunner, readStanding } from './transaction-runner.js';

/**
 * Carries out the transactions that come through intake's queue. One can be logged and never
 * queued, if intake dies between the two. It ends when a later one has its turn, or after a day.
 */
@Injectable()
export class QueuedTransactions implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly runner: TransactionRunner,
    private readonly lifetime: Lifetime,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(3600, 'Ending abandoned transactions', () =>
      this.database.acrossProjects((tx) => abandonOlderThan(tx, new Date(Date.now() - MS_PER_DAY))),
    );
  }

  /** The caller holds the ledger's lock, and records the commit. */
  async carryOut(
    tx: ProjectTransaction,
    id: number,
    changeset: ChangesetRequested,
    chunks: StagedChunkEntity[],
  ): Promise<NewCommit | undefined> {
    const isWhole = chunks.every(({ counts }) => counts);
    await abandonTransactions(tx, isWhole ? id - 1 : id);
    const [entry] = await tx.rows<{ request: string }>(
      `SELECT request FROM transactions WHERE id = $1 AND state = 'PENDING' FOR UPDATE`,
      [id],
    );
    if (!entry) return undefined;
    const standing = await readStanding(tx);
    // The project was open when it was queued.
    const locked = lockReason(standing.status.state);
    if (locked) {
      await endEntry(tx, id, await endWithError('FAILED', locked));
      return undefined;
    }

    const request = JSON.parse(entry.request) as TransactionRequest;
    const withFindings = chunks.filter(({ counts }) => counts!.errors + counts!.warnings > 0);
    const checked = {
      drafts: await this.read<Draft>(chunks, 'drafts'),
      findings: await this.read<Finding>(withFindings, 'findings'),
    };
    const { submissions, requested_by: committedBy } = changeset;
    const origin = { changesetId: changeset.changeset, submissions, committedBy };
    const { ending, commit } = await this.runner.run(tx, standing, { request, checked, origin });
    await endEntry(tx, id, ending);
    if (request.commits && ending.state === 'SUCCEEDED')
      await markCommitted(tx, request.commits, id);
    return commit;
  }

  private async read<Item>(chunks: StagedChunkEntity[], part: ChunkPart): Promise<Item[]> {
    const parts = await Promise.all(
      chunks.map((chunk) => this.objects.get(chunkObject(chunk, part))),
    );
    return parts.flatMap((bytes) => JSON.parse(bytes.toString()) as Item[]);
  }
}
