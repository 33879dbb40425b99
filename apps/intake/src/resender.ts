import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { topics } from '#contracts';
import { Database, Lifetime, Outbox } from '#platform';
import type { ProjectTransaction } from '#platform';
import { ChangesetQueue, lockStaging } from './changesets/changeset-queue.js';
import { ChangesetEntity } from './changesets/changeset.entity.js';
import { IntakeSettings } from './intake-settings.js';
import { unansweredChunks } from './submissions/chunk-messages.js';
import { SubmissionEntity } from './submissions/submission.entity.js';

interface Overdue {
  project_id: number;
  number: number;
}

/** Asks again for work that has had no answer, so that a message lost by a broker blocks nothing. */
@Injectable()
export class Resender implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
    private readonly queue: ChangesetQueue,
    private readonly lifetime: Lifetime,
    private readonly settings: IntakeSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(
      Math.min(60, this.settings.resendAfterSeconds / 2),
      'Resending unanswered work',
      async () => {
        for (const { project_id, number } of await this.claimOverdue(
          'submissions',
          'received_at',
          'processed < operations',
        )) {
          await this.database.inProject(project_id, (tx) => this.resendChunks(tx, number));
        }
        for (const { project_id, number } of await this.claimOverdue(
          'changesets',
          'requested_at',
          `status = 'pending'`,
        )) {
          await this.database.inProject(project_id, (tx) => this.resendChangeset(tx, number));
        }
      },
    );
  }

  /** The wait doubles up to three times, so that a long backlog is not swollen by copies of itself. */
  private claimOverdue(table: string, since: string, unanswered: string): Promise<Overdue[]> {
    return this.database.acrossProjects((tx) =>
      tx.rows<Overdue>(
        `UPDATE ${table} SET sent_at = now() WHERE id IN (
           SELECT id FROM ${table}
           WHERE ${unanswered} AND now() - sent_at >
             least(greatest(make_interval(secs => $1), sent_at - ${since}), make_interval(secs => 8 * $1))
           FOR UPDATE SKIP LOCKED)
         RETURNING project_id, number`,
        [this.settings.resendAfterSeconds],
      ),
    );
  }

  private async resendChunks(tx: ProjectTransaction, number: number): Promise<void> {
    const { projectId } = tx;
    const submission = await tx.manager.findOneByOrFail(SubmissionEntity, { projectId, number });
    await this.outbox.send(tx, topics.chunks, ...(await unansweredChunks(tx, submission)));
  }

  private async resendChangeset(tx: ProjectTransaction, number: number): Promise<void> {
    await lockStaging(tx);
    const changeset = await tx.manager.findOneByOrFail(ChangesetEntity, {
      projectId: tx.projectId,
      number,
    });
    if (changeset.status === 'pending') await this.queue.dispatch(tx, changeset);
  }
}
