import { Injectable } from '@nestjs/common';
import type { OnApplicationBootstrap } from '@nestjs/common';
import { Database, Lifetime, ObjectStore, removeFolders } from '#platform';
import { IntakeSettings } from '../intake-settings.js';
import { SUBMISSIONS_FOLDER } from './submission.entity.js';

// A younger folder with no submission may belong to a request that is still being received.
const SAFE_AGE_MS = 3_600_000;
const SUBMISSION_FOLDER = new RegExp(`^${SUBMISSIONS_FOLDER}/\\d{1,10}/[^/]+(?=/)`);

/**
 * The ledger removes a submission's chunks as it closes them. This removes what that missed:
 * those of a request that a crash cut short, and those kept by a backup or an outage.
 */
@Injectable()
export class LeftoverSweep implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly objects: ObjectStore,
    private readonly lifetime: Lifetime,
    private readonly settings: IntakeSettings,
  ) {}

  onApplicationBootstrap(): void {
    this.lifetime.every(this.settings.resendAfterSeconds, 'Removing leftover chunks', () =>
      this.sweep(),
    );
  }

  private async sweep(): Promise<void> {
    const isOld = new Map<string, boolean>();
    for await (const { key, modified } of this.objects.list(SUBMISSIONS_FOLDER)) {
      this.lifetime.stopping.throwIfAborted();
      const folder = SUBMISSION_FOLDER.exec(key)?.[0];
      if (folder) isOld.set(folder, Date.now() - modified.getTime() > SAFE_AGE_MS);
    }
    if (isOld.size === 0) return;
    const leftovers = await this.database.acrossProjects((tx) =>
      tx.rows<{ folder: string }>(
        `SELECT folder FROM unnest($1::text[], $2::boolean[]) AS stored (folder, is_old)
           LEFT JOIN submissions USING (folder) LEFT JOIN changesets ON changesets.id = changeset_id
         WHERE status <> 'pending' OR (submissions.id IS NULL AND is_old)`,
        [[...isOld.keys()], [...isOld.values()]],
      ),
    );
    const folders = leftovers.map(({ folder }) => folder);
    await removeFolders(this.database, this.objects, folders);
  }
}
