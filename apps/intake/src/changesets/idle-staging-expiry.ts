import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { MS_PER_DAY } from '#formats';
import { AuditTrail, Database, Lifetime } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { ChangesetQueue, lockStaging, stagingArea } from './changeset-queue.js';

const EXPIRY = { id: 'expiry' };
const LONGEST_SWEEP_SECONDS = 3600;

/** Empties each staging area to which nothing has been submitted for the set time. */
@Injectable()
export class IdleStagingExpiry implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly queue: ChangesetQueue,
    private readonly audit: AuditTrail,
    private readonly lifetime: Lifetime,
    private readonly settings: IntakeSettings,
  ) {}

  onApplicationBootstrap(): void {
    const idleMs = this.settings.stagingExpiryDays * MS_PER_DAY;
    if (idleMs === 0) return;
    const seconds = Math.min(LONGEST_SWEEP_SECONDS, Math.max(0.5, idleMs / 10_000));
    this.lifetime.every(seconds, 'Expiring idle staging', () =>
      this.expireBefore(new Date(Date.now() - idleMs)),
    );
  }

  private async expireBefore(cutoff: Date): Promise<void> {
    const idle = await this.database.acrossProjects((tx) =>
      tx.rows<{ project_id: number }>(
        'SELECT project_id FROM submissions WHERE changeset_id IS NULL GROUP BY project_id HAVING max(received_at) < $1',
        [cutoff],
      ),
    );
    for (const { project_id: projectId } of idle) {
      await this.database.inProject(projectId, async (tx) => {
        await lockStaging(tx);
        const submissions = await stagingArea(tx);
        const stillIdle =
          submissions.length > 0 && submissions.every(({ receivedAt }) => receivedAt < cutoff);
        if (!stillIdle) return;
        const changeset = await this.queue.discard(tx, submissions, 'expire', EXPIRY.id);
        await this.audit.record(tx, EXPIRY, {
          action: 'staging.expired',
          project: projectId,
          details: { changeset },
        });
      });
    }
  }
}
