import { Injectable } from '@nestjs/common';
import { Any } from 'typeorm';
import type { FindOptionsWhere } from 'typeorm';
import { fromRanges, topics } from '#contracts';
import type { ChangesetRequested } from '#contracts';
import { packJson } from '#formats';
import { Consumers, Database, ObjectStore, Outbox } from '#platform';
import type { ProjectTransaction } from '#platform';
import { AtomicCommits } from '../atomic/atomic-commits.js';
import { CommitRecorder } from '../commits/commit-recorder.js';
import { liveRecords } from '../commits/commit.entity.js';
import { makeCommit } from '../commits/make-commit.js';
import { DictionaryStore } from '../dictionaries/dictionary-store.js';
import { lockLedger } from '../ledger.js';
import { readLife } from '../life/project-life.js';
import { QueuedTransactions } from '../transactions/queued-transactions.js';
import { abandonTransactions } from '../transactions/transaction-log.js';
import { ChangesetEntity, StagedChunkEntity, rowCount } from './changeset.entity.js';
import type { ChangesetOutcome } from './changeset.entity.js';
import { ChunkRemoval } from './chunk-removal.js';
import type { Decision } from './decision.js';

/** Intake asks for one changeset of a project at a time, once all of its chunks are staged. */
@Injectable()
export class ChangesetsConsumer {
  constructor(
    consumers: Consumers,
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly objects: ObjectStore,
    private readonly dictionaries: DictionaryStore,
    private readonly removal: ChunkRemoval,
    private readonly recorder: CommitRecorder,
    private readonly transactions: QueuedTransactions,
    private readonly atomic: AtomicCommits,
  ) {
    consumers.on(topics.changesets, (request) => this.carryOut(request));
    consumers.onDeadLetter(topics.changesets, (request) =>
      this.settle(request, async (tx) => {
        if (request.transaction) await abandonTransactions(tx, request.transaction);
        return { failure: 'processing_failed' };
      }),
    );
  }

  private async carryOut(request: ChangesetRequested): Promise<void> {
    await this.settle(request, (tx) => this.apply(tx, request));
    const chunks = await this.database.inProject(request.project, ({ manager }) =>
      manager.findBy(StagedChunkEntity, { ...chunksOf(request), closed: true }),
    );
    this.removal.start(chunks.map(({ folder }) => folder));
  }

  /** A repeated request is given the first answer again. */
  private async settle(
    request: ChangesetRequested,
    decide: (tx: ProjectTransaction) => Promise<Decision>,
  ): Promise<void> {
    const { project, changeset: id } = request;
    await this.database.inProject(project, async (tx) => {
      await lockLedger(tx);
      const earlier = await tx.manager.findOneBy(ChangesetEntity, { id });
      const outcome = earlier?.outcome ?? (await this.keep(tx, id, await decide(tx)));
      await this.outbox.send(tx, topics.changesetResults, { project, changeset: id, ...outcome });
    });
  }

  private async keep(
    tx: ProjectTransaction,
    id: string,
    { commit, failure, findings = [] }: Decision,
  ): Promise<ChangesetOutcome> {
    const outcome: ChangesetOutcome = {
      failure: failure ?? null,
      commit: commit ? { number: commit.number, live_records: liveRecords(commit) } : null,
      findings: findings.length || undefined,
    };
    const packed = findings.length > 0 ? await packJson(findings) : null;
    await tx.manager.insert(ChangesetEntity, {
      id,
      projectId: tx.projectId,
      outcome,
      findings: packed,
    });
    if (commit) await this.recorder.record(tx, commit);
    return outcome;
  }

  private async apply(tx: ProjectTransaction, request: ChangesetRequested): Promise<Decision> {
    const chunks = await tx.manager.find(StagedChunkEntity, {
      where: chunksOf(request),
      order: { submission: 'ASC', chunk: 'ASC' },
    });
    const decision = await this.decide(tx, request, chunks);
    // A failed commit's submissions go back to the staging area. A file set was never in it.
    const staysOpen = decision.failure && request.action !== 'discard' && !request.atomic?.load;
    if (!staysOpen) await tx.manager.update(StagedChunkEntity, chunksOf(request), { closed: true });
    return decision;
  }

  private async decide(
    tx: ProjectTransaction,
    request: ChangesetRequested,
    chunks: StagedChunkEntity[],
  ): Promise<Decision> {
    const { action, transaction, atomic } = request;
    if (transaction)
      return { commit: await this.transactions.carryOut(tx, transaction, request, chunks) };
    // An upload can still be checked, staged and rejected.
    if (action !== 'discard' && (await readLife(tx)).state !== 'open')
      return { failure: 'project_locked' };
    if (atomic) return this.atomic.carryOut(tx, { ...request, atomic }, chunks);
    if (action === 'discard') return {};
    const made = await makeCommit(
      tx,
      request,
      action,
      chunks.filter(rowCount),
      this.objects,
      this.dictionaries,
    );
    return 'failure' in made ? made : { commit: made.commit };
  }
}

function chunksOf({
  project,
  submissions,
}: ChangesetRequested): FindOptionsWhere<StagedChunkEntity> {
  return { projectId: project, submission: Any(fromRanges(submissions)) };
}
