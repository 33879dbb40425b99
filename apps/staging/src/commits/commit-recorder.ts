import { Injectable } from '@nestjs/common';
import { topics } from '#contracts';
import { Metrics, Outbox, Signals } from '#platform';
import type { ProjectTransaction } from '#platform';
import { commitMessage } from './commit.dto.js';
import { CommitEntity, newestCommit } from './commit.entity.js';
import { CHANGE_KINDS } from './next-commit.js';
import type { NewCommit } from './next-commit.js';

@Injectable()
export class CommitRecorder {
  private readonly countCommitted: ReturnType<Metrics['counter']>;

  constructor(
    private readonly outbox: Outbox,
    private readonly signals: Signals,
    metrics: Metrics,
  ) {
    this.countCommitted = metrics.counter(
      'accession_records_committed_total',
      'Records that commits applied.',
      CHANGE_KINDS.map((change) => ({ change })),
    );
  }

  /** Call it last, because it takes the commit feed's lock, which all projects share. */
  async record(tx: ProjectTransaction, made: NewCommit): Promise<void> {
    const commit: CommitEntity = { ...made, committedAt: new Date() };
    await this.outbox.send(tx, topics.commits, commitMessage(commit));
    await this.signals.announce(tx);
    await tx.manager.insert(CommitEntity, commit);
    for (const change of CHANGE_KINDS)
      tx.afterCommit(() => this.countCommitted(commit[change], { change }));
  }

  /** For a release that needs no commit of its own. Consumers absorb repeats, and search looks again. */
  async repeatNewest(tx: ProjectTransaction): Promise<void> {
    await this.outbox.send(tx, topics.commits, commitMessage((await newestCommit(tx))!));
    await this.signals.announce(tx);
  }
}
